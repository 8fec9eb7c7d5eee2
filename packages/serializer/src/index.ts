export type { OutputOptions } from "@xmlpipe/emitter";
export { XmlSerializer } from "./xml-serializer";
