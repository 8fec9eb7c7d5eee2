import {
  checkOptions,
  checkValue,
  declaredPrefix,
  resolveIn,
  setOwn,
  splitName,
  STRING,
} from "@xmlpipe/core";
import { type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { OUTPUT_OPTIONS, type OutputOptions } from "@xmlpipe/serializer";
import { checkJoinedText } from "@xmlpipe/xpath";
import type { Context } from "../context";
import { checkNesting, FIRST_CHECKED_DEPTH } from "../nodes";
import { fromObject } from "../objects/from-object";
import { type ContentSink, readContent } from "../objects/object-content";
import { XmlElement } from "../xml-element";
import { openRun, toXml, writeText } from "./send-document";
import { sendStartTag } from "./send-tag";

/** These stand in the place of a child's name for text and for CDATA. No child can have them, as they are the keys for those. */
const TEXT = "#text";
const CDATA = "#cdata";

/** Stands for the code of a name that declares a namespace, or whose prefix is not bound. */
const SPECIAL = -1;

/** The namespaces in scope, and the code of each key there. An attribute's key has its `@`. */
interface Scope {
  readonly context: Context | null;
  readonly codes: Map<string, number>;
}

/** An open element. Its children are those from `start` on in the lists `names` and `values`. */
interface Frame {
  value: unknown;
  scope: Scope;
  start: number;
  next: number;
}

/** Sends the events for a value in the compact form, without building its elements. */
class ObjectSender implements ContentSink {
  /** Set if the value must be made into a tree to be written. */
  private needsTree = false;
  /** The children of all open elements, outermost first. The first `count` are in use. */
  private readonly names: string[] = [];
  private readonly values: unknown[] = [];
  private count = 0;
  /** The attributes of the latest element. */
  private readonly attributeKeys: string[] = [];
  private readonly attributeValues: string[] = [];
  private readonly attributeCodes: number[] = [];
  private attributeCount = 0;

  /** `out` must repair namespaces, as a serializer does. */
  constructor(private readonly out: Receiver) {}

  /** Sends an element. Returns false, with the element unfinished, if the value needs a tree. */
  send(name: string, value: unknown): boolean {
    const { names, out, values } = this;
    const frames: Frame[] = [
      { value: undefined, scope: { context: null, codes: new Map() }, start: 0, next: 0 },
    ];
    this.child(name, value);
    for (let depth = 0; !this.needsTree;) {
      const frame = frames[depth];
      if (frame.next === this.count) {
        if (depth-- === 0) return true;
        this.count = frame.start;
        out.endElement();
        continue;
      }
      const childName = names[frame.next];
      const child = values[frame.next++];
      if (childName === TEXT && depth > 0) out.characters(child as string, 0, 0);
      else if (childName === CDATA && depth > 0) {
        out.characters(child as string, 0, ReceiverOptions.USE_CDATA);
      } else {
        if (++depth >= FIRST_CHECKED_DEPTH) checkCycle(frames, depth, child);
        const inner = (frames[depth] ??= { ...frame });
        inner.value = child;
        inner.start = inner.next = this.count;
        this.attributeCount = 0;
        readContent(child, childName, this);
        inner.scope = this.sendStartTag(childName, frame.scope, depth);
      }
    }
    return false;
  }

  attribute(key: string, value: string): void {
    this.attributeKeys[this.attributeCount] = key;
    this.attributeValues[this.attributeCount++] = value;
  }

  text(text: string): void {
    this.child(TEXT, text);
  }

  cdata(text: string): void {
    // A tree keeps an empty section only if no text is beside it.
    this.needsTree ||= text === "";
    this.child(CDATA, text);
  }

  element(): void {
    // It may be from an XML 1.1 document, or have mixed content. Either must be known before the output starts.
    this.needsTree = true;
  }

  child(name: string, value: unknown): void {
    this.names[this.count] = name;
    this.values[this.count++] = value;
  }

  /** Returns the scope inside the element. */
  private sendStartTag(name: string, scope: Scope, depth: number): Scope {
    const { attributeCodes, attributeCount, attributeKeys, attributeValues, out } = this;
    const nameCode = name.startsWith("@") ? SPECIAL : this.codeOf(name, scope);
    let isSpecial = nameCode === SPECIAL;
    for (let i = 0; i < attributeCount; i++) {
      attributeCodes[i] = this.codeOf(attributeKeys[i], scope);
      isSpecial ||= attributeCodes[i] === SPECIAL;
    }
    if (isSpecial) return this.sendSpecialTag(name, scope, depth);
    out.startElement(nameCode, -1, 0, 0);
    for (let i = 0; i < attributeCount; i++) out.attribute(attributeCodes[i], -1, attributeValues[i], 0, 0);
    out.startContent();
    return scope;
  }

  /** Sends a tag with declarations, or throws the error for an unbound prefix, by the code that a tree uses. */
  private sendSpecialTag(name: string, { context }: Scope, depth: number): Scope {
    const element = new XmlElement(name);
    for (let i = 0; i < this.attributeCount; i++) {
      setOwn(element.attributes, this.attributeKeys[i].slice(1), this.attributeValues[i]);
    }
    return {
      context: sendStartTag(element, this.out, context, 0, context, depth === 1, 0),
      codes: new Map(),
    };
  }

  private codeOf(key: string, scope: Scope): number {
    let code = scope.codes.get(key);
    if (code === undefined) scope.codes.set(key, (code = this.allocate(key, scope.context)));
    return code;
  }

  private allocate(key: string, context: Context | null): number {
    const isAttribute = key.startsWith("@");
    const name = isAttribute ? key.slice(1) : key;
    const [prefix, localName] = splitName(name);
    const uri = isAttribute && prefix === "" ? "" : resolveIn(context, prefix);
    if (declaredPrefix(name) !== null || (prefix !== "" && uri === "")) return SPECIAL;
    return this.out.getPipelineConfiguration().getNamePool().allocate(prefix, uri, localName);
  }
}

function checkCycle(frames: readonly Frame[], depth: number, value: unknown): void {
  checkNesting(depth, () => frames.slice(1, depth).some((frame) => frame.value === value));
}

/**
 * Writes a value as XML. The result is that of `XmlElement.fromObject(name, value).toXml(options)`, but no tree is
 * built, so it is several times faster.
 *
 * @example
 * ```ts
 * import { stringifyObject } from "xmlpipe";
 *
 * console.log(stringifyObject("order", { "@id": 7, line: ["Tea & Co", "Milk"] }));
 * ```
 *
 * ```text
 * <order id="7"><line>Tea &amp; Co</line><line>Milk</line></order>
 * ```
 */
export function stringifyObject(
  name: string,
  value: string | number | boolean | object | null,
  options?: OutputOptions,
): string {
  options ??= {};
  checkValue(name, STRING, "the element's name");
  checkOptions(options, OUTPUT_OPTIONS);
  let isWhole = false as boolean;
  const text = writeText("stringifyObject", options, (head) => {
    openRun(head);
    head.startDocument(0);
    isWhole = new ObjectSender(head).send(name, value);
    if (!isWhole) return;
    head.endDocument();
    head.close();
  });
  return isWhole
    ? checkJoinedText(text, name, () => ({ line: -1, column: -1 }))
    : toXml(fromObject(name, value), options);
}
