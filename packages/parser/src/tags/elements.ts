import { type NamespaceScope, shorten } from "@xmlpipe/core";
import { INTERNAL, type Receiver } from "@xmlpipe/receiver";
import { LATE_DECLARATION } from "../run/instructions";
import { ALLOW_FRAGMENT, type Run } from "../run/run";
import { Name, NameTable } from "./names";
import { Namespaces } from "./namespaces";
import { TagAttributes } from "./tag-attributes";

/** The open elements. Both tokenizers hand their tags to this, and it sends the events. */
export class Elements {
  readonly names: NameTable;
  readonly namespaces: Namespaces;
  readonly attributes: TagAttributes;
  depth = 0;
  /** The depth at which the current entity started. An end tag may not go below it. */
  floor = 0;
  sawRoot = false;
  readonly open: Name[] = [];
  readonly openedAt: number[] = [];
  /** The element of the last tag, and whether that was a start tag. */
  private previous = new Name("", "", "");
  private afterStart = false;
  private readonly scope: NamespaceScope;
  private readonly receiver: Receiver;

  constructor(readonly run: Run) {
    this.names = new NameTable(run);
    this.namespaces = new Namespaces(run);
    this.attributes = new TagAttributes(run, this.names, this.namespaces);
    this.scope = run.pipe[INTERNAL].sourceScope = this.namespaces.scope;
    this.receiver = run.receiver;
  }

  /** The name that the next start tag is likely to have. */
  get expected(): Name | null {
    return this.afterStart ? this.previous.firstChild : this.previous.nextSibling;
  }

  /** Remembers the name that came in place of `expected`, for the next prediction. Returns the name. */
  learn(name: Name): Name {
    return this.afterStart ? (this.previous.firstChild = name) : (this.previous.nextSibling = name);
  }

  /** Starts an element, with what was added to `attributes`. All checks come before the first event. */
  start(name: Name, location: number, properties: number): void {
    const { attributes, depth, namespaces, receiver, scope } = this;
    if (depth === 0) this.startRoot(name, location);
    if (depth >= this.run.limits.maxDepth) {
      this.run.failLimit("maxDepth", "elements nest too deeply", location);
    }
    scope.enter();
    if (name.definitions !== null) attributes.applyDtd(name.definitions, location);
    if (this.run.skippedInValue) attributes.removeSkippedReferences(name);
    if (!attributes.isResolved) properties |= attributes.resolve();
    if (name.elementEpoch !== scope.epoch) namespaces.resolveElement(name, location);
    this.open[depth] = this.previous = name;
    this.afterStart = true;
    this.openedAt[depth] = location;
    this.depth = depth + 1;
    if (this.run.recovers) this.run.recovery?.noteElement(name, depth);

    receiver.startElement(name.elementCode, -1, location, properties);
    if (namespaces.declaredLength > 0) namespaces.send();
    if (attributes.count > 0) attributes.send();
    receiver.startContent();
    this.names.trim();
  }

  private startRoot(name: Name, location: number): void {
    const { run } = this;
    if (this.sawRoot && !run.fragment) {
      // A fragment cannot have a DOCTYPE.
      const remedies = run.dtd === null ? [{ ...ALLOW_FRAGMENT, lead: "to allow several roots," }] : [];
      run.failSecondDocument(
        "multiple-roots",
        `<${shorten(name.qName)}> is a second root element`,
        location,
        ...remedies,
      );
    }
    this.sawRoot = true;
    run.looksLikeHtml ||= name.qName.length === 4 && name.qName.toLowerCase() === "html";
  }

  /** Ends the innermost element, whose end tag the caller has matched. */
  end(): void {
    this.previous = this.open[--this.depth];
    this.afterStart = false;
    this.receiver.endElement();
    this.scope.leave();
  }

  /** Notes that a whole element has been skipped, for the prediction of the next name. */
  passOver(name: Name): void {
    this.previous = name;
    this.afterStart = false;
  }

  /** Throws unless an end tag of this name is allowed here. */
  checkEndTag(qName: string, location: number): void {
    if (this.depth > this.floor && this.open[this.depth - 1].qName === qName) return;
    const reason = this.depth > this.floor ? `does not match ${this.innermost()}` : "has no start tag";
    this.run.failUnlessRecovering("mismatched-tag", `the end tag </${shorten(qName)}> ${reason}`, location);
  }

  /** Throws unless a DOCTYPE is allowed here. */
  checkDoctype(location: number): void {
    const { run } = this;
    if (run.options.allowDoctype === false) {
      const remedy = { option: "allowDoctype", value: true, lead: "if you trust the file," };
      run.fail("doctype-refused", "a DOCTYPE is not allowed here", location, remedy);
    }
    if (this.depth > 0) {
      run.failUnlessRecovering("bad-markup", "a DOCTYPE is not allowed inside an element", location);
    }
    if (run.fragment) {
      run.fail("bad-markup", "a fragment may not have a DOCTYPE", location, {
        option: "fragment",
        value: false,
        lead: "to read it as a document,",
      });
    }
    if (this.sawRoot && this.depth === 0) {
      run.failSecondDocument("bad-markup", "there is a DOCTYPE after the root element", location);
    }
    if (this.sawRoot || run.dtd !== null) {
      run.fail("bad-markup", "a document may have only one DOCTYPE, before its root element", location);
    }
    this.forgetNames();
  }

  /** Throws for an XML declaration that is not the first thing in the file. */
  checkDeclaration(location: number): void {
    const { run } = this;
    if (this.depth > 0) run.failUnlessRecovering("bad-declaration", LATE_DECLARATION, location);
    if (run.openEntities.length > 0) return;
    if (this.sawRoot) {
      run.failSecondDocument(
        "bad-declaration",
        "there is an XML declaration after the root element",
        location,
      );
    }
    run.failUnlessRecovering("bad-declaration", LATE_DECLARATION, location);
  }

  /** Gets ready for another document. */
  restart(): void {
    if (this.run.dtd !== null) this.forgetNames();
    // Clear the prediction, so that the next root takes the slow path, which calls `supplyDtd`.
    this.previous.nextSibling = null;

    this.run.dtd = null;
    this.sawRoot = false;
  }

  /** Each Name caches its attribute definitions, so the names must be dropped when the DTD changes. */
  forgetNames(): void {
    this.names.clear();
    this.previous = new Name("", "", "");
  }

  /** Throws because the input, or the current entity, ends too early. `inside` names an unfinished token. */
  failTruncated(inside: string | null, location: number): never {
    const inEntity = this.run.openEntities.length > 0;
    const states = [
      inside !== null && `inside ${inside}`,
      this.depth > this.floor && `while ${this.innermost()} is still open`,
    ];
    const reason = `the ${inEntity ? "entity" : "file"} ends ${states.filter(Boolean).join(", ")}`;
    this.run.fail("unexpected-end", inEntity ? reason : `${reason}; it may be truncated`, location);
  }

  /** Checks the document at its end. */
  finish(location: number): void {
    const { run } = this;
    if (this.depth > 0) this.failTruncated(null, location);
    if (this.sawRoot || run.fragment) return;
    const empty = location === run.locations.pack(0, 1, 1);
    run.fail("no-root", empty ? "the file is empty" : "the file has no root element", location);
  }

  private innermost(): string {
    const line = this.run.locations.getLineNumber(this.openedAt[this.depth - 1]);
    return `<${shorten(this.open[this.depth - 1].qName)}> from line ${line}`;
  }
}
