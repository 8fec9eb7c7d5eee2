/** A document's DOCTYPE. */
export interface DocumentType {
  /** The name that it gives for the root element. */
  readonly name: string;
  /** The public identifier of the external subset. */
  readonly publicId: string | null;
  /** The system identifier of the external subset, as written. */
  readonly systemId: string | null;
  /** The text between the brackets, or null if there are none. */
  readonly internalSubset: string | null;
  /** What was read, in order. Of two declarations of one entity or attribute, only the first counts and is listed. */
  readonly declarations: readonly Declaration[];
}

/** One item of a DTD. The name of a parameter entity starts with `%`, and system ids are as written. */
export type Declaration = Readonly<
  | { kind: "element"; name: string; model: string }
  | {
      kind: "attribute";
      element: string;
      name: string;
      /** A keyword such as `CDATA`, an enumeration `(a|b)`, or `NOTATION (a|b)`. */
      type: string;
      /** `#IMPLIED`, `#REQUIRED`, `#FIXED` or null. */
      mode: string | null;
      value: string | null;
    }
  | { kind: "internal-entity"; name: string; value: string }
  | { kind: "external-entity"; name: string; publicId: string | null; systemId: string }
  | { kind: "unparsed-entity"; name: string; publicId: string | null; systemId: string; notation: string }
  | { kind: "notation"; name: string; publicId: string | null; systemId: string | null }
  | { kind: "skipped-entity"; name: string }
  | { kind: "comment"; text: string }
  | { kind: "instruction"; target: string; data: string }
>;
