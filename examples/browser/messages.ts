/** What the page asks of a worker: the outline and faults of a file, or with a path its first records. */
export interface Request {
  readonly file: File;
  /** The files of the XML Schema to validate by, if any. */
  readonly schemas: readonly File[];
  readonly recover: boolean;
  readonly path?: string;
}

export interface Fault {
  /** Such as `line 3, column 7`, with the file's name if it is a schema. */
  readonly place: string;
  readonly text: string;
  readonly excerpt: string | null;
}

/** What a worker answers, as it goes. */
export type Reply =
  | { readonly kind: "outline"; readonly share: number; readonly rows: [path: string, count: number][] }
  | { readonly kind: "record"; readonly xml: string }
  | { readonly kind: "fault"; readonly fault: Fault }
  | { readonly kind: "done" | "failed"; readonly message: string };
