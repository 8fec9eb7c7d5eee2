export { catalogResolver } from "./catalog/catalog";
export { editFile } from "./edit-file";
export { fileResolver } from "./file-resolver";
export {
  descriptorStream,
  followLinks,
  isGzipFile,
  isSpecialFile,
  windowsDevice,
  writeTo,
} from "./files/destination";
export { readChunks } from "./files/reading";
export { Replacement } from "./files/replacement";
export { deleteTemporaryFiles } from "./files/temporary-files";
export { loadSchema, type LoadSchemaOptions } from "./load-schema";
export { decompress, openFile } from "./open-file";
