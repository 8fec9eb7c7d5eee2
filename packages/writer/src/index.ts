export { serialize } from "./serialize";
export { XmlWriter } from "./xml-writer";
