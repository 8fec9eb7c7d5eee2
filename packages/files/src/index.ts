export { descriptorStream, followLinks, isGzipFile, isSpecial, windowsDevice, writeTo } from "./destination";
export { readChunks } from "./reading";
export { Replacement } from "./replacement";
export { removeTemporaries } from "./temporary-files";
