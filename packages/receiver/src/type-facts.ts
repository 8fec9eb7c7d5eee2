/** What a stage that validates by a schema knows of a type. */
export interface TypeFacts {
  /** The type itself, to tell it from another of its name. */
  readonly type: object;
  /** The schema that it is from. */
  readonly schema: object;
  /** Whether its content is elements alone, or nothing. */
  readonly hasNoText: boolean;
  /** A value as a number or a boolean, or else as text with the type's white space. */
  convert(text: string): string | number | boolean;
  /** Whether a child of this name may occur more than once. */
  repeats(uri: string, localName: string): boolean;
}
