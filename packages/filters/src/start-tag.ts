import { AttributeCollection } from "@xmlpipe/attributes";
import { asText, checkValue, STRING } from "@xmlpipe/errors";
import { declarationName, isNCName, type NamespaceScope, shorten, splitName } from "@xmlpipe/lexical";
import { type NamePool, type QName, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { errorAt } from "@xmlpipe/receiver/internal";

/** A whole start tag, to read and change. It is reused: valid only during the call that receives it. */
export interface StartTag {
  /** The element's name code. */
  nameCode: number;
  /** The element's type code. */
  typeCode: number;
  /** Where the tag starts. */
  readonly locationId: number;
  /** The element's name. */
  readonly name: QName;
  /** The attributes. */
  readonly attributes: AttributeCollection;
  /** The declarations, from prefix to URI. Those that the names need are added afterwards. */
  readonly namespaces: Map<string, string>;
  /** Renames the element: `name` keeps its namespace, `p:name` takes a prefix in scope, and `{uri}name` spells one out. */
  rename(name: string): void;
  /** Renames an attribute, in the same way. */
  renameAttribute(index: number, name: string): void;
  /** Sets an attribute. Here a plain `name` is in no namespace. */
  setAttribute(name: string, value: string | number | boolean): void;
  /** Removes the attribute with this qualified name, if there is one. */
  removeAttribute(qName: string): void;
}

const { DEFAULTED_ATTRIBUTE, REJECT_DUPLICATES } = ReceiverOptions;

/** Gathers the events of a start tag, for a stage that needs all of them before it can act. */
export class PendingTag implements StartTag {
  nameCode = -1;
  typeCode = -1;
  locationId = 0;
  properties = 0;
  readonly attributes: AttributeCollection;
  readonly namespaces = new Map<string, string>();
  private defaulted: Map<string, string> | null = null;
  private readonly pool: NamePool;

  constructor(
    private readonly stage: Receiver,
    protected readonly scope: NamespaceScope,
  ) {
    const pipe = stage.getPipelineConfiguration();
    this.pool = pipe.getNamePool();
    this.attributes = new AttributeCollection(this.pool);
    this.attributes.setLocationProvider(pipe.getLocationProvider());
  }

  get name(): QName {
    return this.pool.getName(this.nameCode);
  }

  /** Takes a `startElement` event, and forgets the last tag. */
  start(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.nameCode = nameCode;
    this.typeCode = typeCode;
    this.locationId = locationId;
    this.properties = properties;
    this.attributes.clear();
    this.defaulted = null;
    if (this.namespaces.size > 0) this.namespaces.clear();
  }

  /** Takes a `namespace` event. */
  declare(namespaceCode: number, properties: number): void {
    const prefix = this.pool.getPrefixFromNamespaceCode(namespaceCode);
    const uri = this.pool.getURIFromNamespaceCode(namespaceCode);
    const earlier = this.namespaces.get(prefix);
    if (earlier === undefined) {
      this.namespaces.set(prefix, uri);
      if ((properties & DEFAULTED_ATTRIBUTE) !== 0) {
        (this.defaulted ??= new Map<string, string>()).set(prefix, uri);
      }
    } else if (earlier !== uri && (properties & REJECT_DUPLICATES) !== 0) {
      this.fail("duplicate-namespace", `${declarationName(prefix)} is declared twice with different URIs`);
    }
  }

  /** The properties for the `namespace` event of a declaration. */
  declarationProperties(prefix: string, uri: string): number {
    return this.defaulted?.get(prefix) === uri ? DEFAULTED_ATTRIBUTE : 0;
  }

  /** Sends the tag as it stands, up to `startContent`. */
  sendTo(receiver: Receiver): void {
    receiver.startElement(this.nameCode, this.typeCode, this.locationId, this.properties);
    if (this.namespaces.size > 0) {
      for (const [prefix, uri] of this.namespaces) {
        receiver.namespace(
          this.pool.allocateNamespaceCode(prefix, uri),
          this.declarationProperties(prefix, uri),
        );
      }
    }
    this.attributes.sendTo(receiver);
    receiver.startContent();
  }

  rename(name: string): void {
    this.nameCode = this.codeFor(name, this.name);
  }

  renameAttribute(index: number, name: string): void {
    this.attributes.renameAttribute(index, this.codeFor(name, this.attributes.getNodeName(index)));
  }

  setAttribute(name: string, given: string | number | boolean): void {
    const code = this.codeFor(name, null);
    const value = asText(given, `the value of ${name}`);
    const index = this.attributes.findByNodeName(code);
    if (index >= 0) this.attributes.replaceAttribute(index, value);
    else this.attributes.addAttribute(code, -1, value, this.locationId, 0);
  }

  removeAttribute(qName: string): void {
    checkValue(qName, STRING, "a name");
    const index = this.attributes.getIndex(qName);
    if (index >= 0) this.attributes.removeAttribute(index);
  }

  /** Throws an XmlError at this tag. */
  fail(code: string, reason: string): never {
    throw errorAt(this.stage, this.locationId, code, reason);
  }

  private codeFor(text: string, old: QName | null): number {
    const { uri, prefix, localName } = parseName(text) ?? this.fail("bad-name", notAName(text));
    if (uri !== null) return this.pool.allocate(uri === "" ? "" : prefix, uri, localName);
    if (prefix === "") return this.pool.allocate(old?.prefix ?? "", old?.uri ?? "", localName);
    const bound = this.namespaces.get(prefix) ?? this.scope.resolve(prefix);
    if (bound === "") this.fail("unbound-prefix", unboundPrefix(text));
    return this.pool.allocate(prefix, bound, localName);
  }
}

/** Reads `name`, `p:name`, `{uri}name` or `{uri}p:name`; null if the text is none of these. */
export function parseName(text: string): { uri: string | null; prefix: string; localName: string } | null {
  checkValue(text, STRING, "a name");
  const close = text.startsWith("{") ? text.lastIndexOf("}") : -1;
  const [prefix, localName] = splitName(text.slice(close + 1));
  if (!isNCName(localName) || (prefix !== "" && !isNCName(prefix)) || (prefix || localName) === "xmlns") {
    return null;
  }
  return { uri: close < 0 ? null : text.slice(1, close), prefix, localName };
}

export const notAName = (text: string): string =>
  `"${shorten(text)}" is not a name that an element or attribute can have`;
export const unboundPrefix = (text: string): string =>
  `the prefix of ${shorten(text)} is not declared; declare it, or write {uri}${shorten(text)}`;
