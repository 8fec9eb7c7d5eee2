export { type OutputOptions, XmlSerializer } from "@xmlpipe/serializer";
