// How many characters each kind of markup takes when it is written in the shortest way. Limits such as `maxRecordLength`
// count by these, so a record is equally long for each stage that holds it.
import { sizeOf } from "./strings";

/** An element's tags, without its attributes and content. */
export const elementLength = (name: string): number => sizeOf(name) + "</>".length;

export const attributeLength = (name: string, value: string): number =>
  sizeOf(name) + sizeOf(value) + ' =""'.length;

export const commentLength = (text: string): number => sizeOf(text) + "<!---->".length;

export const instructionLength = (target: string, data: string): number =>
  sizeOf(target) + sizeOf(data) + "<??>".length;

/** A reference to an entity. */
export const referenceLength = (name: string): number => sizeOf(name) + "&;".length;
