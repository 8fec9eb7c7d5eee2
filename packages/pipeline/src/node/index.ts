export { catalogResolver } from "./catalog";
export { editFile } from "./edit-file";
export { fileResolver } from "./file-resolver";
export { decompress, openFile } from "./files";
export { loadSchema, type LoadSchemaOptions } from "./load-schema";
