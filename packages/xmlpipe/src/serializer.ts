export type { OutputOptions } from "@xmlpipe/emitter";
export { XmlSerializer } from "@xmlpipe/serializer";
