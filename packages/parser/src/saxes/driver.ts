/**
 * The part of a SaxesParser that we use. It is spelt out because saxes' own types do not compile under `strict`,
 * and so must stay out of ours.
 */
export interface Saxes {
  readonly line: number;
  readonly position: number;
  readonly columnIndex: number;
  opt: {
    fragment?: boolean;
    fileName?: string;
    defaultXMLVersion?: string;
    forceXMLVersion?: boolean;
    additionalNamespaces?: Record<string, string>;
    resolvePrefix?: (prefix: string) => string | undefined;
  };
  readonly ENTITIES: Record<string, unknown>;
  write(chunk: string | Uint8Array | null): unknown;
  fail: (this: Saxes, message: string) => unknown;
  on: (this: Saxes, event: string, handler: unknown) => void;
  off: (this: Saxes, event: string) => void;

  // The properties in which `on` stores the handlers.
  textHandler?: (text: string) => unknown;
  cdataHandler?: (text: string) => void;
  commentHandler?: (text: string) => void;
  doctypeHandler?: (text: string) => void;
  piHandler?: (instruction: { target: string; body: string }) => void;
  attributeHandler?: (attribute: { name: string; value: string }) => void;
  openTagHandler?: (tag: { name: string; isSelfClosing: boolean }) => void;
  closeTagHandler?: (tag: { name: string; isSelfClosing: boolean }) => void;
  errorHandler?: (error: Error) => void;
  xmldeclHandler?: () => void;
  openTagStartHandler?: () => void;
  endHandler?: () => void;
  readyHandler?: () => void;

  // The parts of `position`: the last chunk, its offset, and the index in it.
  readonly chunk: string;
  readonly chunkPosition: number;
  i: number;

  /** The text that saxes has buffered of the current token. */
  readonly text: string;
  /** The text that saxes has buffered of the current reference. */
  readonly entity: string;
  setXMLVersion(version: string): void;
  /** The text for what stands between `&` and `;`. */
  parseEntity: (this: Saxes, body: string) => string;

  // `closeTag` ends an element. `name` is the name that saxes has just read from the end tag.
  readonly name: string;
  closeTag: (this: Saxes) => void;

  // After a document, saxes sets `_closed`, and then resets itself with `_init`.
  _closed: boolean;
  _init: (this: Saxes) => void;

  // saxes collects a tag's attributes with these.
  pushAttrib(name: string, value: string): void;
  processAttribs(): void;
}

/** The name of a property in which saxes stores a handler. */
export type Slot = Extract<keyof Saxes, `${string}Handler`>;
/** Handlers for saxes' events. */
export type Handlers = Pick<Saxes, Slot>;

/**
 * Sets all handlers. They are assigned by name because `on` assigns by a computed key: from the seventh on, V8 then
 * makes the parser a dictionary, three to four times slower.
 */
export function setHandlers(saxes: Saxes, handlers: Handlers): void {
  saxes.textHandler = handlers.textHandler;
  saxes.cdataHandler = handlers.cdataHandler;
  saxes.commentHandler = handlers.commentHandler;
  saxes.doctypeHandler = handlers.doctypeHandler;
  saxes.piHandler = handlers.piHandler;
  saxes.attributeHandler = handlers.attributeHandler;
  saxes.openTagHandler = handlers.openTagHandler;
  saxes.closeTagHandler = handlers.closeTagHandler;
  saxes.errorHandler = handlers.errorHandler;
  saxes.xmldeclHandler = handlers.xmldeclHandler;
  saxes.openTagStartHandler = handlers.openTagStartHandler;
  saxes.endHandler = handlers.endHandler;
  saxes.readyHandler = handlers.readyHandler;
}

/**
 * Takes each attribute straight from saxes, which then builds no dictionary of them for each tag. This is safe only on
 * a SaxesParser that we created: the version is pinned, there are no other handlers, and we check for duplicates
 * ourselves.
 */
export function takeAttributes(saxes: Saxes, take: (name: string, value: string) => void): void {
  saxes.pushAttrib = take;
  saxes.processAttribs = () => undefined;
}

/**
 * Calls `preview` with each end tag's name before saxes handles the tag, because saxes closes the element before it
 * compares names.
 */
export function previewEndTags(saxes: Saxes, preview: (name: string) => void): void {
  const { closeTag } = saxes;
  saxes.closeTag = () => {
    preview(saxes.name);
    closeTag.call(saxes);
  };
}

/** Makes a parser that has read at most an XML declaration go on as if it had been made with `fragment: true`. */
export function switchToFragment(saxes: Saxes): void {
  const kept = [
    "line",
    "column",
    "positionAtNewLine",
    "chunkPosition",
    "xmlDecl",
    "ENTITIES",
    "readyHandler",
  ];
  const state = Object.fromEntries(Object.entries(saxes).filter(([key]) => kept.includes(key)));
  Object.assign(saxes, { opt: { ...saxes.opt, fragment: true }, fragmentOpt: true, readyHandler: undefined });
  saxes._init();
  Object.assign(saxes, state);
}

/**
 * The placeholder in saxes' text for a reference that is still to be expanded. XML forbids U+FFFF, so no input has one.
 */
export const MARKER = "\uFFFF";

/** The text that the parser's `ENTITIES` has for a name. */
export function suppliedText(saxes: Saxes, name: string): string | undefined {
  const text = saxes.ENTITIES[name];
  return typeof text === "string" || typeof text === "number" ? String(text) : undefined;
}

/**
 * Calls `onReference` for each reference, with the text between `&` and `;` and whether saxes can replace it. If the
 * callback returns a string, that replaces the reference.
 */
export function interceptReferences(
  saxes: Saxes,
  onReference: (body: string, known: boolean) => string | null,
): void {
  const { parseEntity } = saxes;
  saxes.parseEntity = (body) => {
    const known = body.startsWith("#") || suppliedText(saxes, body)?.includes(MARKER) === false;
    return onReference(body, known) ?? parseEntity.call(saxes, body);
  };
}

/** saxes builds a token with `+=`, at up to 60 bytes a character. Reading one character makes V8 join the pieces. */
export function compactToken(saxes: Saxes): void {
  saxes.text.charCodeAt(0);
}
