import { checkValue, errorAt, FUNCTION } from "@xmlpipe/errors";
import { NamespaceFixer, OUT_OF_ORDER } from "@xmlpipe/gathering";
import { ProxyReceiver, type Receiver, type Stage } from "@xmlpipe/receiver";
import { fixNames } from "./repair";
import { EditableTag, type StartTag } from "./start-tag";

/**
 * A filter that sees each start tag as a whole. Override `startTag` and change what you like: the namespaces that the
 * new names need are declared for you, and two attributes that end up with one name are an error.
 */
export abstract class StartTagFilter extends ProxyReceiver {
  #fixer = new NamespaceFixer();
  #tag: EditableTag | null = null;
  #inTag = false;

  /** Called for each element before its tag is passed on. */
  protected abstract startTag(tag: StartTag): void;

  /** The URI that a prefix has around the current tag, in this filter's output; empty if it has none. */
  protected resolvePrefix(prefix: string): string {
    return this.#fixer.scope.resolve(prefix);
  }

  override open(): void {
    this.#fixer = new NamespaceFixer();
    this.#inTag = false;
    this.#tag = new EditableTag(this, this.#fixer.scope);
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.#expect("startElement", false).start(nameCode, typeCode, locationId, properties);
    this.#inTag = true;
  }

  override namespace(namespaceCode: number, properties: number): void {
    this.#expect("namespace", true).declare(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.#expect("attribute", true).attributes.addAttribute(
      nameCode,
      typeCode,
      value,
      locationId,
      properties,
    );
  }

  override startContent(): void {
    const tag = this.#expect("startContent", true);
    const { next } = this;
    this.#inTag = false;
    this.startTag(tag);
    fixNames(this.#fixer, tag);
    next.startElement(tag.nameCode, tag.typeCode, tag.locationId, tag.properties);
    this.#fixer.send(next, this.names);
    tag.attributes.sendTo(next);
    next.startContent();
  }

  override endElement(): void {
    this.#expect("endElement", false);
    this.#fixer.scope.leave();
    this.next.endElement();
  }

  #expect(event: string, inTag: boolean): EditableTag {
    if (this.#tag !== null && this.#inTag === inTag) return this.#tag;
    throw errorAt(this, 0, "event-order", `${event} ${OUT_OF_ORDER}`);
  }
}

class StartTagEditor extends StartTagFilter {
  constructor(
    next: Receiver,
    private readonly edit: (tag: StartTag) => void,
  ) {
    super(next);
  }

  protected startTag(tag: StartTag): void {
    this.edit(tag);
  }
}

/** Lets a function change each start tag as a whole. See `StartTagFilter`. */
export function editStartTags(edit: (tag: StartTag) => void): Stage {
  checkValue(edit, FUNCTION, "the argument of editStartTags");
  return (next) => new StartTagEditor(next, edit);
}
