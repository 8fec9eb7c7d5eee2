import { isWhitespace, XML_NAMESPACE } from "@xmlpipe/core";
import { type DocumentType, type NamePool, ReceiverOptions } from "@xmlpipe/receiver";
import { isPlainSpace, isPlainText, Keep, keepByName, keepByXmlSpace } from "./policy";
import { Role, TextElements } from "./text-elements";

/** Follows a stream's events, and knows for each open element whether its white space is layout so far. */
export abstract class LayoutTracker {
  /** The roles of the names in the current document. */
  textElements: TextElements;
  /** How many elements are open. Depth 0 is the top level; in a fragment, it is the current line of that. */
  depth = 0;
  protected isFragment = false;
  private readonly keeps: Keep[] = [Keep.Nothing];
  private roles: (Role | undefined)[] = [];
  private isLineUsed = false;
  /** Whether the root has had a line break since its start tag or its latest child element. */
  private isAtLineStart = false;

  constructor(
    protected readonly names: NamePool,
    /** The option `mixedContent`. */
    private readonly named: readonly string[] = [],
  ) {
    this.textElements = new TextElements(named);
  }

  /** Called when the white space in the open element at `depth` turns out to be content, for this reason. */
  protected abstract becameContent(reason: Keep, locationId: number): void;

  /** Called when a line starts at the top level of a fragment. */
  protected abstract startedLine(): void;

  /** Why the white space at the current place is content, as far as the events so far show. */
  get keep(): Keep {
    return this.keeps[this.depth];
  }

  startDocument(properties: number): void {
    if (this.depth > 0) return;
    this.isFragment = (properties & ReceiverOptions.FRAGMENT) !== 0;
    this.textElements = new TextElements(this.named);
    this.roles = [];
    this.startLine();
  }

  documentType(doctype: DocumentType): void {
    this.textElements.declare(doctype);
    this.roles = [];
  }

  /** Returns the role of the element's name. */
  startElement(nameCode: number, locationId: number): Role {
    const role = (this.roles[nameCode] ??= this.findRole(nameCode));
    // In a fragment, elements that share a line are running text. Records that have a line each are not.
    if ((role & Role.Inline) !== 0 || (this.depth === 0 && this.isLineUsed)) this.foundText(locationId);
    if (this.depth === 0) this.isLineUsed = true;
    this.isAtLineStart = false;
    const keep = keepByName(this.keep, role);
    this.keeps[++this.depth] = keep;
    return role;
  }

  attribute(nameCode: number, value: string): void {
    if (value !== "preserve" && value !== "default") return;
    const { uri, localName } = this.names.getName(nameCode);
    // Without namespace processing, the prefix is part of the local name.
    if (localName === (uri === XML_NAMESPACE ? "space" : "xml:space")) {
      this.keeps[this.depth] = keepByXmlSpace(this.keep, value);
    }
  }

  characters(text: string, locationId: number, properties: number): void {
    if (this.depth === 1) this.isAtLineStart ||= text.includes("\n");
    if (this.depth === 0 && isPlainText(properties) && text.includes("\n")) this.breakLine(text, locationId);
    else if ((this.keep & Keep.Mixed) === 0 && !isPlainSpace(text, properties)) this.foundText(locationId);
  }

  /** The current element has text, or something that stands for text. */
  foundText(locationId: number): void {
    if ((this.keep & Keep.Mixed) !== 0 || (this.depth === 0 && !this.isFragment)) return;
    this.keeps[this.depth] |= Keep.Mixed;
    this.becameContent(Keep.Mixed, locationId);
  }

  skippedEntity(locationId: number): void {
    if (this.depth !== 1 || !this.isAtLineStart) return this.foundText(locationId);
    if ((this.keep & (Keep.Mixed | Keep.Including)) !== 0) return;
    this.keeps[1] |= Keep.Including;
    this.becameContent(Keep.Including, locationId);
  }

  /** Stands for the events of whole elements that are known not to make the current one mixed content. */
  passElements(): void {
    this.isAtLineStart = false;
  }

  endElement(): void {
    // An end tag without a start tag is an error, which a later receiver reports.
    if (this.depth > 0) this.depth--;
  }

  private findRole(nameCode: number): Role {
    const { uri, displayName } = this.names.getName(nameCode);
    this.textElements.noteRoot(displayName);
    return this.textElements.roleOf(uri, displayName);
  }

  /** Text over several lines counts only for its first and its last line, however it is cut into pieces. */
  private breakLine(text: string, locationId: number): void {
    if (!isWhitespace(text.slice(0, text.indexOf("\n")))) this.foundText(locationId);
    this.startLine();
    if (!isWhitespace(text.slice(text.lastIndexOf("\n")))) this.foundText(locationId);
  }

  private startLine(): void {
    this.keeps[0] = Keep.Nothing;
    this.isLineUsed = false;
    this.startedLine();
  }
}
