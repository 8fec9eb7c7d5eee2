export { XmlWriter } from "./xml-writer";
