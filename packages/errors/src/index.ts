export {
  ARRAY,
  asText,
  BOOLEAN,
  checkOptions,
  checkValue,
  either,
  FUNCTION,
  type Kind,
  OBJECT,
  oneOf,
  type OptionKinds,
  POSITIVE,
  RECEIVER,
  RECORD,
  STRING,
  STRING_RECORD,
  STRINGS,
  warnOfUnknownOptions,
  withMethod,
  wrongValue,
} from "./arguments";
export type { XmlErrorCode } from "./codes";
export { errorAt, locate, type LocationProvider } from "./places";
export { type FaultDetails, type Location, type Remedy, XmlError } from "./xml-error";
