/** What a stage that validates by a schema knows of a type. */
export interface TypeFacts {
  /** The type itself, to tell it from another of its name. */
  readonly type: object;
  /** A value as a number or a boolean, or else as it is. */
  convert(text: string): string | number | boolean;
  /** Whether a child of this name may occur more than once. */
  repeats(uri: string, localName: string): boolean;
}
