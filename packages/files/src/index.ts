export { descriptorStream, followLinks, isGzipFile, isSpecial, windowsDevice } from "./destination";
export { Replacement } from "./replacement";
