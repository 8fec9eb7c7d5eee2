export {
  catalogResolver,
  decompress,
  editFile,
  fileResolver,
  loadSchema,
  type LoadSchemaOptions,
  openFile,
} from "@xmlpipe/node";
