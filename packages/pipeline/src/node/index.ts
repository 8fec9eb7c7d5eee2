export { catalogResolver } from "./catalog";
export { fileResolver } from "./file-resolver";
export { decompress, openFile } from "./files";
