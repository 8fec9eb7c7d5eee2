export { gatherText, Serialization, XmlSerializer } from "./xml-serializer";
