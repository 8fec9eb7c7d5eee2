type XmlErrorCode = "bad-argument" | "bad-comment" | "bad-declaration" | "bad-dtd" | "bad-encoding" | "bad-gzip" | "bad-input" | "bad-instruction" | "bad-markup" | "bad-name" | "bad-namespace" | "bad-option" | "bad-path" | "bad-reference" | "bad-schema" | "bad-value" | "broken-contract" | "cannot-wait" | "doctype-refused" | "dtd-default" | "duplicate-attribute" | "duplicate-namespace" | "encoding-mismatch" | "entity-refused" | "event-order" | "file-changed" | "file-conflict" | "forbidden-character" | "http-status" | "invalid" | "late-text" | "left-out" | "limit-exceeded" | "lost-order" | "mismatched-tag" | "mixed-content" | "multiple-roots" | "name-clash" | "never-matches" | "no-configuration" | "no-handler" | "no-root" | "not-preserved" | "not-well-formed" | "not-xml" | "parser-closed" | "read-only-file" | "recursive-entity" | "replaced-by-children" | "replaced-by-text" | "sax-exception" | "saxes-refused" | "text-outside-root" | "too-many-namespaces" | "twin-attribute" | "unbound-prefix" | "undeclared-entity" | "unexpected-end" | "unknown-code" | "unknown-encoding" | "unknown-option" | "unread-entity" | "unread-schema" | "unwritable-character";
interface Location {
    readonly systemId: string | null;
    readonly line: number;
    readonly column: number;
}
interface Remedy {
    readonly option: string;
    readonly value?: string | boolean;
    readonly lead: string;
}
interface FaultDetails {
    readonly path: string;
    readonly value?: string;
    readonly facet?: string;
    readonly expected?: readonly string[];
}
declare class XmlError extends Error {
    readonly code: XmlErrorCode | (string & {});
    readonly reason: string;
    readonly fault: string;
    readonly remedies: readonly Remedy[];
    readonly systemId: string | null;
    readonly line: number;
    readonly column: number;
    readonly excerpt: string | null;
    readonly details?: FaultDetails;
    constructor(code: XmlError["code"], fault: string, details?: Partial<Location> & {
        excerpt?: string | null;
        cause?: unknown;
        remedies?: readonly Remedy[];
    });
    toString(): string;
}
interface LocationProvider {
    getSystemId(locationId: number): string | null;
    getLineNumber(locationId: number): number;
    getColumnNumber(locationId: number): number;
    getEncoding?(locationId: number): string | null;
}
interface Limits {
    readonly maxDepth: number;
    readonly maxAttributes: number;
    readonly maxNameLength: number;
    readonly maxTokenLength: number;
    readonly maxAmplification: number;
    readonly maxEntityDepth: number;
    readonly maxNames: number;
    readonly maxRecordLength: number;
}
declare const DEFAULT_LIMITS: Limits;
interface QName {
    readonly prefix: string;
    readonly uri: string;
    readonly localName: string;
    readonly displayName: string;
    readonly fingerprint: number;
}
declare class NamePool {
    get size(): number;
    allocate(prefix: string, uri: string, localName: string): number;
    hasName(nameCode: number): boolean;
    getName(nameCode: number): QName;
    getFingerprint(nameCode: number): number;
    getPrefix(nameCode: number): string;
    getURI(nameCode: number): string;
    getLocalName(nameCode: number): string;
    getDisplayName(nameCode: number): string;
    getClarkName(nameCode: number): string;
    allocateNamespaceCode(prefix: string, uri: string): number;
    getPrefixFromNamespaceCode(namespaceCode: number): string;
    getURIFromNamespaceCode(namespaceCode: number): string;
}
declare class Pacer {
    blocking: number;
    pending: number;
    hasNews: boolean;
    stopped: boolean;
    isOver: boolean;
    failure: {
        readonly error: unknown;
    } | null;
    add(promise: PromiseLike<unknown>, blocks: boolean): void;
    changed(): Promise<undefined>;
}
type HeldRange = readonly [
    first: number,
    last: number
] | null;
interface SourceProgress {
    offset(): number;
    inEntity(): boolean;
}
interface SourceTap {
    readonly holders: (() => HeldRange)[];
    text(text: string, source: {
        readonly encoding: string;
        readonly bytes: Uint8Array;
    } | null): void;
    begin(start: {
        readonly encoding: string | null;
        readonly marked: boolean;
        readonly declaration: string;
    }, progress: SourceProgress): void;
    endReference(): void;
    replace(from: number, to: number, text: string): void;
    leaveOut(): void;
    repairTag(): void;
}
interface TypeFacts {
    readonly type: object;
    readonly schema: object;
    readonly hasNoText: boolean;
    convert(text: string): string | number | boolean;
    repeats(uri: string, localName: string): boolean;
}
declare class Configuration {
    getNamePool(): NamePool;
    makePipelineConfiguration(): PipelineConfiguration;
}
declare const INTERNAL: unique symbol;
interface Internals {
    validatesDtd: boolean;
    types: Map<number, TypeFacts> | null;
    pacer: Pacer | null;
    tap: SourceTap | null;
    finishTag: (() => void) | null;
    readonly outputs: Set<{
        flush(): void;
    }>;
}
declare class PipelineConfiguration {
    readonly [INTERNAL]: Internals;
    constructor(configuration: Configuration);
    getConfiguration(): Configuration;
    getNamePool(): NamePool;
    getLocationProvider(): LocationProvider;
    setLocationProvider(provider: LocationProvider): void;
    getLimits(): Limits;
    setLimits(limits: Partial<Limits> | undefined): void;
    setWarningHandler(onWarning: ((warning: XmlError) => void) | undefined): void;
    warn(warning: XmlError): void;
    waitFor(promise: PromiseLike<unknown>): void;
    declareHeld(range: () => HeldRange): void;
}
interface SourceOptions {
    readonly configuration?: Configuration;
    readonly systemId?: string | null;
    readonly onWarning?: (warning: XmlError) => void;
}
interface DocumentType {
    readonly name: string;
    readonly publicId: string | null;
    readonly systemId: string | null;
    readonly internalSubset: string | null;
    readonly declarations: readonly Declaration[];
}
type Declaration = Readonly<{
    kind: "element";
    name: string;
    model: string;
} | {
    kind: "attribute";
    element: string;
    name: string;
    type: string;
    mode: string | null;
    value: string | null;
} | {
    kind: "internal-entity";
    name: string;
    value: string;
} | {
    kind: "external-entity";
    name: string;
    publicId: string | null;
    systemId: string;
} | {
    kind: "unparsed-entity";
    name: string;
    publicId: string | null;
    systemId: string;
    notation: string;
} | {
    kind: "notation";
    name: string;
    publicId: string | null;
    systemId: string | null;
} | {
    kind: "skipped-entity";
    name: string;
} | {
    kind: "comment";
    text: string;
} | {
    kind: "instruction";
    target: string;
    data: string;
}>;
interface Receiver {
    setPipelineConfiguration(pipe: PipelineConfiguration): void;
    getPipelineConfiguration(): PipelineConfiguration;
    setSystemId(systemId: string | null): void;
    getSystemId(): string | null;
    open(): void;
    startDocument(properties: number): void;
    documentType(doctype: DocumentType, locationId: number): void;
    setUnparsedEntity(name: string, systemId: string, publicId: string | null): void;
    startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
    namespace(namespaceCode: number, properties: number): void;
    attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
    startContent(): void;
    characters(text: string, locationId: number, properties: number): void;
    comment(text: string, locationId: number, properties: number): void;
    processingInstruction(target: string, data: string, locationId: number, properties: number): void;
    skippedEntity(name: string, locationId: number): void;
    startEntity?(name: string, locationId: number): void;
    endEntity?(): void;
    endElement(): void;
    endDocument(): void;
    close(): void;
    usesTypeAnnotations(): boolean;
}
interface Attribute {
    readonly uri: string;
    readonly localName: string;
    readonly qName: string;
    readonly type: string;
    readonly value: string;
    readonly specified: boolean;
    readonly declared: boolean;
}
interface Attributes extends Iterable<Attribute> {
    readonly length: number;
    getLength(): number;
    getURI(index: number): string | null;
    getLocalName(index: number): string | null;
    getQName(index: number): string | null;
    getIndex(qName: string): number;
    getIndex(uri: string, localName: string): number;
    getType(indexOrQName: number | string): string | null;
    getType(uri: string, localName: string): string | null;
    getValue(indexOrQName: number | string): string | null;
    getValue(uri: string, localName: string): string | null;
}
interface Attributes2 extends Attributes {
    isDeclared(indexOrQName: number | string): boolean;
    isDeclared(uri: string, localName: string): boolean;
    isSpecified(indexOrQName: number | string): boolean;
    isSpecified(uri: string, localName: string): boolean;
}
interface AttributeList extends Iterable<Attribute> {
    readonly length: number;
    getLength(): number;
    getName(index: number): string | null;
    getType(indexOrName: number | string): string | null;
    getValue(indexOrName: number | string): string | null;
}
type SlotName = Pick<QName, "uri" | "localName" | "displayName">;
interface Slot {
    name: SlotName;
    value: string;
    deleted: boolean;
    readonly type: string;
    readonly specified: boolean;
    readonly declared: boolean;
}
declare class PlainSlot implements Slot {
    name: SlotName;
    value: string;
    deleted: boolean;
    declaredType: string;
    specified: boolean;
    declared: boolean;
    get type(): string;
    fill(name: SlotName, type: string, value: string): this;
}
declare class SlotTable<S extends Slot> {
    length: number;
    readonly slots: S[];
    constructor(makeSlot: () => S);
    append(): S;
    at(index: number): S | undefined;
    find(key: number | string | null, localName?: string): S | undefined;
    require(key: number | string | null, localName?: string): S;
    indexOf(key: string | null, localName?: string): number;
    rename(slot: S, name: S["name"]): void;
    markDeleted(index: number): void;
    remove(index: number): void;
    truncate(length: number): void;
}
declare abstract class BaseList<S extends Slot> implements Iterable<Attribute> {
    protected readonly table: SlotTable<S>;
    protected constructor(table: SlotTable<S>);
    get length(): number;
    getLength(): number;
    getType(indexOrQName: number | string): string | null;
    getType(uri: string | null, localName: string): string | null;
    getValue(indexOrQName: number | string): string | null;
    getValue(uri: string | null, localName: string): string | null;
    [Symbol.iterator](): Iterator<Attribute>;
}
declare abstract class BaseAttributes<S extends Slot> extends BaseList<S> implements Attributes {
    getURI(index: number): string | null;
    getLocalName(index: number): string | null;
    getQName(index: number): string | null;
    getIndex(qName: string): number;
    getIndex(uri: string | null, localName: string): number;
}
declare class CodedSlot implements Slot {
    name: QName;
    nameCode: number;
    typeCode: number;
    value: string;
    locationId: number;
    properties: number;
    deleted: boolean;
    get type(): string;
    get specified(): boolean;
    get declared(): boolean;
    fill(name: QName, nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
}
interface ForeignList {
    getLength(): number;
    getType(index: number): string | null;
    getValue(index: number): string | null;
    getURI?(index: number): string | null;
    getLocalName?(index: number): string | null;
    getQName?(index: number): string | null;
    getName?(index: number): unknown;
    isSpecified?(index: number): boolean;
    isDeclared?(index: number): boolean;
}
type AttributeSource = Iterable<Attribute> | ForeignList;
type NodeName$1 = number | Pick<QName, "prefix" | "uri" | "localName">;
interface AttributeInfo {
    readonly name: NodeName$1;
    readonly value: string;
    readonly typeCode?: number;
    readonly locationId?: number;
    readonly properties?: number;
}
declare class AttributeCollection extends BaseAttributes<CodedSlot> implements Attributes2 {
    static readonly EMPTY_ATTRIBUTE_COLLECTION: AttributeCollection;
    constructor(configurationOrNamePool: Configuration | NamePool, source?: AttributeSource | number);
    static copy(source: AttributeCollection): AttributeCollection;
    setLocationProvider(provider: LocationProvider): void;
    addAttribute(name: NodeName$1, typeCode: number, value: string, locationId: number, properties: number): void;
    setAttribute(attribute: AttributeInfo): void;
    setAttribute(index: number, name: NodeName$1, typeCode: number, value: string, locationId: number, properties: number): void;
    removeAttribute(index: number): void;
    isDeleted(index: number): boolean;
    renameAttribute(index: number, name: NodeName$1): void;
    replaceAttribute(index: number, value: string): void;
    setTypeAnnotation(index: number, typeCode: number): void;
    clear(): void;
    compact(): void;
    sendTo(receiver: Pick<Receiver, "attribute">): void;
    getNameCode(index: number): number;
    getNodeName(index: number): QName | null;
    getPrefix(index: number): string | null;
    getTypeAnnotation(index: number): number;
    getProperties(index: number): number;
    getLocationId(index: number): number;
    getLocation(index: number): Location | null;
    getLocator(index: number): {
        systemId: string | null;
        lineNumber: number;
        columnNumber: number;
    } | null;
    getSystemId(index: number): string | null;
    getLineNumber(index: number): number;
    getColumnNumber(index: number): number;
    getIndexByFingerprint(fingerprint: number): number;
    getValueByFingerprint(fingerprint: number): string | null;
    findByNodeName(name: NodeName$1): number;
    isId(index: number): boolean;
    isIdref(index: number): boolean;
    isDeclared(indexOrQName: number | string): boolean;
    isDeclared(uri: string, localName: string): boolean;
    isSpecified(indexOrQName: number | string): boolean;
    isSpecified(uri: string, localName: string): boolean;
}
declare class AttributeListImpl extends BaseList<PlainSlot> implements AttributeList {
    constructor(source?: AttributeSource);
    static copy(source: AttributeSource): AttributeListImpl;
    static toString(source?: AttributeSource): string;
    getName(index: number): string | null;
    getAttribute(name: string): number;
    addAttribute(name: string, type: string, value: string): void;
    removeAttribute(name: string): void;
    setAttributeList(source: AttributeSource): void;
    clear(): void;
    toString(): string;
}
declare class AttributesImpl extends BaseAttributes<PlainSlot> {
    constructor(source?: AttributeSource);
    clear(): void;
    setAttributes(source: AttributeSource): void;
    addAttribute(uri: string, localName: string, qName: string, type: string, value: string): void;
    setAttribute(index: number, uri: string, localName: string, qName: string, type: string, value: string): void;
    removeAttribute(index: number): void;
    setURI(index: number, uri: string): void;
    setLocalName(index: number, localName: string): void;
    setQName(index: number, qName: string): void;
    setType(index: number, type: string): void;
    setValue(index: number, value: string): void;
}
declare class Attributes2Impl extends AttributesImpl implements Attributes2 {
    isDeclared(indexOrQName: number | string): boolean;
    isDeclared(uri: string, localName: string): boolean;
    isSpecified(indexOrQName: number | string): boolean;
    isSpecified(uri: string, localName: string): boolean;
    setDeclared(index: number, declared: boolean): void;
    setSpecified(index: number, specified: boolean): void;
}
declare class XMLAttrList implements Iterable<Attribute> {
    constructor(source?: AttributeSource);
    get length(): number;
    startAttrList(): number;
    addAttr(name: string, value: string, type?: string, specified?: boolean, search?: boolean): number;
    endAttrList(): number;
    addAttrList(source: AttributeSource): number;
    getFirstAttr(handle: number): number;
    getNextAttr(index: number): number;
    getAttrName(index: number): string;
    getAttValue(index: number): string;
    getAttType(index: number): string;
    isSpecified(index: number): boolean;
    getAttributes(handle: number): Attribute[];
    getAttributeList(handle: number): AttributeList;
    releaseAttrList(handle: number): void;
    [Symbol.iterator](): Iterator<Attribute>;
}
interface XMLQName {
    prefix: string | null;
    localpart: string;
    rawname: string;
    uri: string | null;
}
declare class XercesSlot extends PlainSlot {
    nonNormalizedValue: string;
    schemaId: boolean;
    augmentations: Map<string, unknown> | null;
    get type(): string;
    fill(name: SlotName, type: string, value: string): this;
}
declare class XMLAttributesImpl extends BaseAttributes<XercesSlot> {
    constructor(source?: AttributeSource | number);
    setNamespaces(namespaces: boolean): void;
    addAttribute(name: XMLQName | SlotName, type: string, value: string, specified?: boolean): number;
    addAttribute(name: XMLQName | SlotName, type: string, value: string, nonNormalizedValue: string, specified: boolean): number;
    addAttributeNS(name: XMLQName | SlotName, type: string, value: string): void;
    checkDuplicatesNS(): XMLQName | null;
    removeAllAttributes(): void;
    removeAttributeAt(index: number): void;
    getName(index: number, target?: XMLQName): XMLQName | null;
    getQualifiedName(index: number): XMLQName | null;
    getNameRawName(index: number): string | null;
    getPrefix(index: number): string | null;
    getLocalName(index: number): string | null;
    getType(indexOrQName: number | string): string | null;
    getType(uri: string | null, localName: string): string | null;
    setName(index: number, name: XMLQName | SlotName): void;
    setURI(index: number, uri: string | null): void;
    setType(index: number, type: string): void;
    setValue(index: number, value: string): void;
    getNonNormalizedValue(index: number): string;
    setNonNormalizedValue(index: number, value: string | null): void;
    isSpecified(index: number): boolean;
    setSpecified(index: number, specified: boolean): void;
    getAugmentations(indexOrQName: number | string): Map<string, unknown> | null;
    getAugmentations(uri: string | null, localName: string): Map<string, unknown> | null;
    setAugmentations(index: number, augmentations: Map<string, unknown>): void;
    getSchemaId(indexOrQName: number | string): boolean;
    getSchemaId(uri: string | null, localName: string): boolean;
    setSchemaId(index: number, schemaId: boolean): void;
}
interface OutputOptions {
    readonly method?: "xml" | "text" | "c14n" | "exc-c14n";
    readonly preserve?: boolean;
    readonly encoding?: string;
    readonly declaration?: boolean;
    readonly indent?: boolean | number | string;
    readonly mixedContent?: readonly string[];
    readonly newlines?: boolean;
    readonly comments?: boolean;
    readonly inclusivePrefixes?: readonly string[];
    readonly invalidCharacters?: "error" | "drop" | "replace";
}
type Event = (receiver: Receiver) => void;
declare abstract class EventRelay extends BaseReceiver {
    protected abstract relay(event: Event): void;
    open(): void;
    startDocument(properties: number): void;
    documentType(doctype: DocumentType, locationId: number): void;
    setUnparsedEntity(name: string, systemId: string, publicId: string | null): void;
    startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
    namespace(namespaceCode: number, properties: number): void;
    attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
    startContent(): void;
    characters(text: string, locationId: number, properties: number): void;
    comment(text: string, locationId: number, properties: number): void;
    processingInstruction(target: string, data: string, locationId: number, properties: number): void;
    skippedEntity(name: string, locationId: number): void;
    startEntity(name: string, locationId: number): void;
    endEntity(): void;
    endElement(): void;
    endDocument(): void;
    close(): void;
    usesTypeAnnotations(): boolean;
}
declare const checkEvents: () => Stage;
declare const joinText: () => Stage;
declare const reduceNamespaces: () => Stage;
declare function moveNamespace(from: string, to: string): Stage;
declare function removeNamespaces(...uris: string[]): Stage;
declare class Recorder extends EventRelay {
    replay(receiver: Receiver): void;
    open(): void;
    protected relay(event: Event): void;
}
type Renaming = Readonly<Record<string, string>> | ((name: QName) => string | undefined);
declare function renameElements(renaming: Renaming): Stage;
declare function renameAttributes(renaming: Renaming): Stage;
interface StartTag {
    nameCode: number;
    typeCode: number;
    readonly locationId: number;
    readonly name: QName;
    readonly attributes: AttributeCollection;
    readonly namespaces: Map<string, string>;
    rename(name: string): void;
    renameAttribute(index: number, name: string): void;
    setAttribute(name: string, value: string | number | boolean): void;
    removeAttribute(qName: string): void;
}
declare class TagFilter extends ProxyReceiver {
    open(): void;
    startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
    namespace(namespaceCode: number, properties: number): void;
    attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
    startContent(): void;
    endElement(): void;
}
declare abstract class StartTagFilter extends TagFilter {
    constructor(next: Receiver);
    protected abstract startTag(tag: StartTag): void;
    protected resolvePrefix(prefix: string): string;
}
declare function editStartTags(edit: (tag: StartTag) => void): Stage;
declare const stripComments: () => Stage;
declare const stripInstructions: () => Stage;
declare function tee(branch: Receiver): Stage;
declare function stripWhitespace(options?: {
    readonly mixedContent?: readonly string[];
}): Stage;
declare const repairNamespaces: () => Stage;
type Text = string | number | boolean;
type AttributeValues = Readonly<Record<string, Text | null | undefined>>;
declare class XmlWriter {
    constructor(receiver: Receiver, options?: SourceOptions);
    startElement(name: string, attributes?: AttributeValues): this;
    attribute(name: string, value: Text): this;
    namespace(prefix: string, uri: string): this;
    text(text: Text): this;
    cdata(text: Text): this;
    comment(text: Text): this;
    processingInstruction(target: string, data?: Text): this;
    endElement(): this;
    element(name: string, text?: Text, attributes?: AttributeValues): this;
    node(node: XmlNode): this;
    flush(): this;
    close(): void;
}
declare class BaseReceiver implements Receiver {
    get names(): NamePool;
    setPipelineConfiguration(pipe: PipelineConfiguration): void;
    getPipelineConfiguration(): PipelineConfiguration;
    setSystemId(systemId: string | null): void;
    getSystemId(): string | null;
    open(): void;
    startDocument(_properties: number): void;
    documentType(_doctype: DocumentType, _locationId: number): void;
    setUnparsedEntity(_name: string, _systemId: string, _publicId: string | null): void;
    startElement(_nameCode: number, _typeCode: number, _locationId: number, _properties: number): void;
    namespace(_namespaceCode: number, _properties: number): void;
    attribute(_nameCode: number, _typeCode: number, _value: string, _locationId: number, _properties: number): void;
    startContent(): void;
    characters(_text: string, _locationId: number, _properties: number): void;
    comment(_text: string, _locationId: number, _properties: number): void;
    processingInstruction(_target: string, _data: string, _locationId: number, _properties: number): void;
    skippedEntity(_name: string, _locationId: number): void;
    startEntity(_name: string, _locationId: number): void;
    endEntity(): void;
    endElement(): void;
    endDocument(): void;
    close(): void;
    usesTypeAnnotations(): boolean;
}
declare const DTD_SO_FAR: unique symbol;
type Stage = (next: Receiver) => Receiver;
declare function chain(stages: readonly Stage[], sink: Receiver): Receiver;
declare class ProxyReceiver extends BaseReceiver {
    protected readonly next: Receiver;
    constructor(next: Receiver);
    setPipelineConfiguration(pipe: PipelineConfiguration): void;
    setSystemId(systemId: string | null): void;
    open(): void;
    startDocument(properties: number): void;
    documentType(doctype: DocumentType, locationId: number): void;
    [DTD_SO_FAR](doctype: DocumentType, locationId: number, hasSubset: boolean): void;
    setUnparsedEntity(name: string, systemId: string, publicId: string | null): void;
    startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
    namespace(namespaceCode: number, properties: number): void;
    attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
    startContent(): void;
    characters(text: string, locationId: number, properties: number): void;
    comment(text: string, locationId: number, properties: number): void;
    processingInstruction(target: string, data: string, locationId: number, properties: number): void;
    skippedEntity(name: string, locationId: number): void;
    startEntity(name: string, locationId: number): void;
    endEntity(): void;
    endElement(): void;
    endDocument(): void;
    close(): void;
    usesTypeAnnotations(): boolean;
}
declare function packLocation(line: number, column: number): number;
declare const ReceiverOptions: Readonly<{
    readonly DISABLE_ESCAPING: 1;
    readonly NO_SPECIAL_CHARACTERS: 2;
    readonly USE_CDATA: 4;
    readonly WHITESPACE: 8;
    readonly CHECKED: 16;
    readonly REJECT_DUPLICATES: 32;
    readonly DEFAULTED_ATTRIBUTE: 64;
    readonly IS_ID: 128;
    readonly IS_IDREF: 256;
    readonly CDATA_CONTINUES: 512;
    readonly SELF_CLOSING: 1024;
    readonly XML_DECLARATION: 2048;
    readonly XML_1_1: 4096;
    readonly STANDALONE: 8192;
    readonly NOT_STANDALONE: 16384;
    readonly FRAGMENT: 32768;
    readonly REFERENCED_SPACE: 65536;
}>;
declare const IS_DTD_TYPE: number;
declare const TypeCode: Readonly<{
    readonly UNTYPED: -1;
    readonly UNTYPED_ATOMIC: 0;
    readonly ID: 1;
    readonly IDREF: 2;
    readonly IDREFS: 3;
    readonly ENTITY: 4;
    readonly ENTITIES: 5;
    readonly NMTOKEN: 6;
    readonly NMTOKENS: 7;
    readonly NOTATION: 8;
}>;
interface Parser {
    write(chunk: string | Uint8Array): void;
    end(): void;
}
interface EntityRequest {
    readonly publicId: string | null;
    readonly systemId: string;
}
type EntityContent = string | Uint8Array | {
    readonly content: string | Uint8Array;
    readonly systemId?: string;
    readonly encoding?: string;
};
interface Signal {
    readonly aborted: boolean;
    readonly reason: unknown;
    addEventListener(type: "abort", listener: () => void): void;
    removeEventListener(type: "abort", listener: () => void): void;
}
interface ParseOptions extends SourceOptions {
    readonly parser?: (receiver: Receiver, options?: ParseOptions) => Parser;
    readonly signal?: Signal;
    readonly encoding?: string;
    readonly namespaces?: boolean;
    readonly fragment?: boolean;
    readonly allowDoctype?: boolean;
    readonly entities?: Readonly<Record<string, string>>;
    readonly resolveEntity?: (request: EntityRequest) => EntityContent | null;
    readonly skipEntities?: boolean;
    readonly htmlEntities?: boolean;
    readonly recover?: boolean;
    readonly neverNested?: readonly string[];
    readonly alwaysEmpty?: readonly string[];
    readonly multipleDocuments?: boolean;
    readonly limits?: Partial<Limits>;
}
type Chunk = string | Uint8Array;
type Step = {
    done?: boolean;
    value?: Chunk;
};
interface WebStream {
    getReader(): {
        read(): Promise<Step>;
        cancel(reason?: unknown): Promise<void>;
        releaseLock(): void;
    };
}
interface BlobLike {
    readonly size: number;
    stream(): WebStream;
}
interface ResponseLike {
    readonly status: number;
    readonly statusText: string;
    readonly url: string;
    readonly headers: {
        get(name: string): string | null;
    };
    readonly bodyUsed: boolean;
    readonly body: WebStream | AsyncIterable<Chunk> | null;
}
type XmlSource = Chunk | Iterable<Chunk> | AsyncIterable<Chunk> | WebStream | ArrayBuffer | BlobLike | ResponseLike;
declare function createParser(receiver: Receiver, options?: ParseOptions): Parser;
declare function parse(input: string | Uint8Array, receiver: Receiver, options?: ParseOptions): void;
declare function parseStream(source: XmlSource, receiver: Receiver, options?: ParseOptions): Promise<void>;
interface SaxesParserLike {
    write(chunk: string | null): unknown;
    close(): unknown;
}
declare function connectSaxes(saxesParser: SaxesParserLike, receiver: Receiver, options?: ParseOptions): void;
declare function createSaxesParser(receiver: Receiver, options?: ParseOptions): Parser;
interface Locator {
    getPublicId(): string | null;
    getSystemId(): string | null;
    getLineNumber(): number;
    getColumnNumber(): number;
}
interface Locator2 extends Locator {
    getXMLVersion(): string | null;
    getEncoding(): string | null;
}
declare class LocatorImpl implements Locator {
    constructor(locator?: Locator);
    getPublicId(): string | null;
    setPublicId(publicId: string | null): void;
    getSystemId(): string | null;
    setSystemId(systemId: string | null): void;
    getLineNumber(): number;
    setLineNumber(line: number): void;
    getColumnNumber(): number;
    setColumnNumber(column: number): void;
}
declare class Locator2Impl extends LocatorImpl implements Locator2 {
    constructor(locator?: Locator & Partial<Locator2>);
    getXMLVersion(): string | null;
    setXMLVersion(version: string | null): void;
    getEncoding(): string | null;
    setEncoding(encoding: string | null): void;
}
declare class SAXException extends Error {
    constructor(message?: string | Error, cause?: Error);
    getMessage(): string;
    getException(): Error | null;
    getCause(): Error | null;
}
declare class SAXParseException extends SAXException implements Locator {
    readonly publicId: string | null;
    readonly systemId: string | null;
    readonly lineNumber: number;
    readonly columnNumber: number;
    constructor(message: string, locator: Locator | null, cause?: Error);
    constructor(message: string, publicId: string | null, systemId: string | null, line: number, column: number, cause?: Error);
    getPublicId(): string | null;
    getSystemId(): string | null;
    getLineNumber(): number;
    getColumnNumber(): number;
}
declare class SAXNotRecognizedException extends SAXException {
    readonly name = "SAXNotRecognizedException";
}
declare class SAXNotSupportedException extends SAXException {
    readonly name = "SAXNotSupportedException";
}
interface ContentHandler {
    setDocumentLocator?(locator: Locator): void;
    startDocument?(): void;
    endDocument?(): void;
    startPrefixMapping?(prefix: string, uri: string): void;
    endPrefixMapping?(prefix: string): void;
    startElement?(uri: string, localName: string, qName: string, attributes: Attributes): void;
    endElement?(uri: string, localName: string, qName: string): void;
    characters?(text: string, start: number, length: number): void;
    ignorableWhitespace?(text: string, start: number, length: number): void;
    processingInstruction?(target: string, data: string): void;
    skippedEntity?(name: string): void;
}
interface LexicalHandler {
    comment?(text: string, start: number, length: number): void;
    startCDATA?(): void;
    endCDATA?(): void;
    startDTD?(name: string, publicId: string | null, systemId: string | null, internalSubset?: string | null): void;
    endDTD?(): void;
    startEntity?(name: string): void;
    endEntity?(name: string): void;
}
interface DTDHandler {
    notationDecl?(name: string, publicId: string | null, systemId: string | null): void;
    unparsedEntityDecl?(name: string, publicId: string | null, systemId: string, notationName: string): void;
}
interface DeclHandler {
    elementDecl?(name: string, model: string): void;
    attributeDecl?(element: string, name: string, type: string, mode: string | null, value: string | null): void;
    internalEntityDecl?(name: string, value: string): void;
    externalEntityDecl?(name: string, publicId: string | null, systemId: string): void;
}
interface ErrorHandler {
    warning?(exception: SAXParseException): void;
    error?(exception: SAXParseException): void;
    fatalError?(exception: SAXParseException): void;
}
interface InputSource<Content = string | Uint8Array> {
    readonly content: Content;
    readonly systemId?: string;
    readonly publicId?: string;
    readonly encoding?: string;
}
type ResolvedEntity = string | Uint8Array | InputSource;
interface EntityResolver {
    resolveEntity?(publicId: string | null, systemId: string): ResolvedEntity | null;
}
interface EntityResolver2 {
    getExternalSubset?(name: string, baseURI: string | null): ResolvedEntity | null;
    resolveEntity?(name: string, publicId: string | null, baseURI: string | null, systemId: string): ResolvedEntity | null;
}
interface DocumentHandler extends Pick<ContentHandler, "setDocumentLocator" | "startDocument" | "endDocument" | "characters" | "ignorableWhitespace" | "processingInstruction"> {
    startElement?(name: string, attributes: AttributeList): void;
    endElement?(name: string): void;
}
interface TraceListener {
    startCurrentItem(item: unknown): void;
    endCurrentItem(item?: unknown): void;
    getContextItemStack(): readonly unknown[];
}
interface ProxyLocator extends Locator {
    lineNumber: number;
    columnNumber: number;
    getContextItemStack(): readonly unknown[];
}
interface ContentHandlerProxyOptions {
    readonly requireWellFormed?: boolean;
    readonly notWellFormed?: "fail" | "warn";
    readonly undeclareNamespaces?: boolean;
    readonly namespacePrefixes?: boolean;
    readonly xmlnsUris?: boolean;
}
type AnyHandler = ContentHandler & LexicalHandler & DTDHandler & DeclHandler;
declare abstract class ProxySettings extends BaseReceiver implements Locator {
    protected handler: AnyHandler;
    protected lexicalHandler: LexicalHandler;
    protected tellsDtdBounds: boolean;
    protected dtdHandler: DTDHandler | null;
    protected declHandler: DeclHandler | null;
    protected locator: Locator;
    protected locatorVersion: string | null;
    protected currentLocationId: number;
    protected requireWellFormed: boolean;
    protected readonly options: ContentHandlerProxyOptions;
    constructor(handler?: AnyHandler, options?: ContentHandlerProxyOptions);
    setUnderlyingContentHandler(handler: AnyHandler): void;
    getUnderlyingContentHandler(): ContentHandler | null;
    setLexicalHandler(handler: LexicalHandler): void;
    setDTDHandler(handler: DTDHandler): void;
    setDeclHandler(handler: DeclHandler): void;
    setDocumentLocator(locator: Locator): void;
    setRequireWellFormed(wellFormed: boolean): void;
    isRequireWellFormed(): boolean;
    setUndeclareNamespaces(undeclare: boolean): void;
    isUndeclareNamespaces(): boolean;
    setOutputProperties(properties: Readonly<Record<string, string>>): void;
    getConfiguration(): Configuration;
    getLocationProvider(): LocationProvider;
    getCurrentLocationId(): number;
    getTraceListener(): TraceListener;
    getPublicId(): string | null;
    getLineNumber(): number;
    getColumnNumber(): number;
}
declare class ContentHandlerProxy extends ProxySettings {
    protected pendingAttributes: AttributeCollection;
    setPipelineConfiguration(pipe: PipelineConfiguration): void;
    open(): void;
    startDocument(properties: number): void;
    [DTD_SO_FAR](doctype: DocumentType, locationId: number, hasSubset: boolean): void;
    documentType(doctype: DocumentType, locationId: number): void;
    startElement(nameCode: number, _typeCode: number, locationId: number, _properties: number): void;
    namespace(namespaceCode: number, properties: number): void;
    attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
    startContent(): void;
    endElement(): void;
    characters(text: string, locationId: number, properties: number): void;
    comment(text: string, locationId: number, _properties: number): void;
    processingInstruction(target: string, data: string, locationId: number, _properties: number): void;
    skippedEntity(name: string, locationId: number): void;
    startEntity(name: string, locationId: number): void;
    endEntity(): void;
    endDocument(): void;
    close(): void;
    setEscaping(escaping: boolean): void;
    handleSAXException(exception: SAXException): void;
    protected notifyNotWellFormed(breach?: string): void;
}
declare class DefaultHandler implements ContentHandler, LexicalHandler, DTDHandler, DeclHandler, ErrorHandler, EntityResolver {
    setDocumentLocator(_locator: Locator): void;
    startDocument(): void;
    endDocument(): void;
    startPrefixMapping(_prefix: string, _uri: string): void;
    endPrefixMapping(_prefix: string): void;
    startElement(_uri: string, _localName: string, _qName: string, _attributes: Attributes): void;
    endElement(_uri: string, _localName: string, _qName: string): void;
    characters(_text: string, _start: number, _length: number): void;
    ignorableWhitespace(_text: string, _start: number, _length: number): void;
    processingInstruction(_target: string, _data: string): void;
    skippedEntity(_name: string): void;
    comment(_text: string, _start: number, _length: number): void;
    startCDATA(): void;
    endCDATA(): void;
    startDTD(_name: string, _publicId: string | null, _systemId: string | null): void;
    endDTD(): void;
    startEntity(_name: string): void;
    endEntity(_name: string): void;
    notationDecl(_name: string, _publicId: string | null, _systemId: string | null): void;
    unparsedEntityDecl(_name: string, _publicId: string | null, _systemId: string, _notationName: string): void;
    elementDecl(_name: string, _model: string): void;
    attributeDecl(_element: string, _name: string, _type: string, _mode: string | null, _value: string | null): void;
    internalEntityDecl(_name: string, _value: string): void;
    externalEntityDecl(_name: string, _publicId: string | null, _systemId: string): void;
    warning(_exception: SAXParseException): void;
    error(_exception: SAXParseException): void;
    fatalError(exception: SAXParseException): void;
    resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(publicId: string, systemId: string): T | null;
    resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(publicId: string | null, systemId: string): T | null;
}
interface DomNode {
    readonly nodeType: number;
}
declare class DomWriter extends BaseReceiver {
    constructor(target: DomNode);
    open(): void;
    documentType({ name, publicId, systemId, internalSubset }: DocumentType, locationId: number): void;
    startElement(nameCode: number, _typeCode: number, locationId: number): void;
    namespace(namespaceCode: number): void;
    attribute(nameCode: number, _typeCode: number, value: string): void;
    characters(text: string, locationId: number, properties: number): void;
    comment(text: string, locationId: number): void;
    processingInstruction(target: string, data: string, locationId: number): void;
    skippedEntity(name: string, locationId: number): void;
    endElement(): void;
    endDocument(): void;
    close(): void;
}
declare function sendDom(node: DomNode, receiver: Receiver): void;
declare class DocumentHandlerProxy extends ContentHandlerProxy {
    constructor(handler: DocumentHandler, options?: Pick<ContentHandlerProxyOptions, "requireWellFormed" | "notWellFormed">);
}
declare class NamespaceSupport {
    static readonly XMLNS: string;
    static readonly NSDECL: string;
    constructor();
    reset(): void;
    pushContext(): void;
    popContext(): void;
    declarePrefix(prefix: string, uri: string): boolean;
    processName(qName: string, parts?: string[], isAttribute?: boolean): string[] | null;
    getURI(prefix: string): string | null;
    getPrefix(uri: string): string | null;
    getPrefixes(uri?: string): string[];
    getDeclaredPrefixes(): string[];
    setNamespaceDeclUris(value: boolean): void;
    isNamespaceDeclUris(): boolean;
}
interface PackageOptions {
    readonly xmlns?: boolean;
}
interface TagAttribute {
    readonly name: string;
    readonly prefix: string;
    readonly local: string;
    readonly uri: string;
    readonly value: string;
}
interface InnerStartTag {
    readonly name: QName;
    readonly isSelfClosing: boolean;
    readonly declarations: [
        prefix: string,
        uri: string
    ][];
    readonly attributes: TagAttribute[];
}
declare abstract class PackageProxy extends BaseReceiver {
    protected readonly xmlns: boolean;
    constructor(handler?: object, options?: PackageOptions);
    on(event: string, listener: (argument: never) => unknown): this;
    off(event: string): this;
    protected abstract openTag(tag: InnerStartTag): void;
    protected abstract closeTag(): void;
    protected abstract cdata(text: string): void;
    protected abstract instruction(target: string, body: string): void;
    protected emit(event: string, ...args: unknown[]): void;
    open(): void;
    documentType(doctype: DocumentType): void;
    startElement(nameCode: number, _typeCode: number, _locationId: number, properties: number): void;
    namespace(namespaceCode: number): void;
    attribute(nameCode: number, _typeCode: number, value: string): void;
    startContent(): void;
    characters(text: string, _locationId: number, properties: number): void;
    comment(text: string): void;
    processingInstruction(target: string, data: string): void;
    skippedEntity(name: string, locationId: number): void;
    endElement(): void;
    close(): void;
}
type ByXmlns<Options extends PackageOptions, With, Without> = "xmlns" extends keyof Options ? Options["xmlns"] extends true ? With : true extends Options["xmlns"] ? With | Without : Without : Without;
interface Named<Value> {
    name: string;
    attributes: Record<string, Value>;
}
type Resolved = Pick<TagAttribute, "prefix" | "local" | "uri"> & {
    ns: Record<string, string>;
};
type Tag<Options extends PackageOptions> = ByXmlns<Options, Named<TagAttribute> & Resolved, Named<string>> & {
    isSelfClosing: boolean;
};
type PlainAttribute = Pick<TagAttribute, "name" | "value">;
interface CommonEvents<Options extends PackageOptions> {
    doctype: string;
    opentagstart: Named<never>;
    opentag: Tag<Options>;
    text: string;
    cdata: string;
    comment: string;
    end: undefined;
}
interface SaxesEvents<Options extends PackageOptions> extends CommonEvents<Options> {
    attribute: ByXmlns<Options, Omit<TagAttribute, "uri">, PlainAttribute>;
    closetag: Tag<Options>;
    processinginstruction: {
        target: string;
        body: string;
    };
}
interface SaxJsEvents<Options extends PackageOptions> extends CommonEvents<Options> {
    attribute: ByXmlns<Options, TagAttribute, PlainAttribute>;
    closetag: string;
    opennamespace: {
        prefix: string;
        uri: string;
    };
    closenamespace: {
        prefix: string;
        uri: string;
    };
    opencdata: undefined;
    closecdata: undefined;
    processinginstruction: {
        name: string;
        body: string;
    };
}
declare class SaxJsProxy<const Options extends PackageOptions = object> extends PackageProxy {
    constructor(handler?: object, options?: Options);
    on<Event extends keyof SaxJsEvents<Options>>(event: Event, listener: (argument: SaxJsEvents<Options>[Event]) => unknown): this;
    on(event: string, listener: (argument: never) => unknown): this;
    open(): void;
    protected openTag(start: InnerStartTag): void;
    protected closeTag(): void;
    protected cdata(text: string): void;
    protected instruction(name: string, body: string): void;
}
declare class SaxesProxy<const Options extends PackageOptions = object> extends PackageProxy {
    constructor(handler?: object, options?: Options);
    on<Event extends keyof SaxesEvents<Options>>(event: Event, listener: (argument: SaxesEvents<Options>[Event]) => unknown): this;
    on(event: string, listener: (argument: never) => unknown): this;
    open(): void;
    protected openTag(start: InnerStartTag): void;
    protected closeTag(): void;
    protected cdata(text: string): void;
    protected instruction(target: string, body: string): void;
}
declare class ReceivingContentHandler implements ContentHandler, LexicalHandler, DTDHandler, DeclHandler {
    constructor(receiver: Receiver, options?: SourceOptions);
    setDocumentLocator(locator: Locator | null): void;
    startDocument(): void;
    endDocument(): void;
    startDTD(name: string, publicId: string | null, systemId: string | null, internalSubset?: string | null): void;
    endDTD(): void;
    startEntity(name: string): void;
    endEntity(name: string): void;
    elementDecl(name: string, model: string): void;
    attributeDecl(element: string, name: string, type: string, mode: string | null, value: string | null): void;
    internalEntityDecl(name: string, value: string): void;
    externalEntityDecl(name: string, publicId: string | null, systemId: string): void;
    notationDecl(name: string, publicId: string | null, systemId: string | null): void;
    unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notation: string): void;
    protected collect(item: Declaration): boolean;
    protected sendDocumentType(doctype: DocumentType): void;
    startPrefixMapping(prefix: string, uri: string): void;
    endPrefixMapping(_prefix: string): void;
    startElement(uri: string | null, localName: string | null, qName: string, source?: AttributeSource | null): void;
    endElement(_uri?: string | null, _localName?: string | null, _qName?: string): void;
    characters(text: string, start?: number, length?: number): void;
    ignorableWhitespace(text: string, start?: number, length?: number): void;
    startCDATA(): void;
    endCDATA(): void;
    comment(text: string, start?: number, length?: number): void;
    processingInstruction(target: string, data: string | null): void;
    skippedEntity(name: string): void;
}
interface TypeInfo {
    readonly typeName: string;
    readonly typeNamespace: string;
    readonly typeCode: number;
}
interface TypeInfoProvider {
    getElementTypeInfo(): TypeInfo | null;
    getAttributeTypeInfo(index: number): TypeInfo | null;
    isIdAttribute(index: number): boolean;
    isSpecified(index: number): boolean;
}
declare class TypedContentHandler extends ContentHandlerProxy {
    getTypeInfoProvider(): TypeInfoProvider;
    open(): void;
    startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
    endElement(): void;
    usesTypeAnnotations(): boolean;
}
interface NodeName {
    readonly prefix: string;
    readonly uri: string;
    readonly localName: string;
}
interface AnyNode {
    readonly name: NodeName;
    readonly index: number;
    readonly complete: boolean;
    readonly text: string;
    answers?: Map<object, unknown>;
    marks?: Set<object | number>;
}
interface PathElement extends AnyNode {
    readonly kind: "element" | "document";
    readonly parent: PathElement | null;
    readonly hollow: boolean;
    readonly attributeCount: number;
    attributeName(index: number): NodeName;
    attributeValue(index: number): string;
    isId(index: number): boolean;
    readonly childCount: number;
    childAt(index: number): PathNode | null;
    elementAt(index: number, localName: string | null): PathNode | null;
    checkOwnText(): void;
    resolve(prefix: string): string;
}
interface PathValue extends AnyNode {
    readonly kind: "attribute" | "text" | "comment" | "instruction";
    readonly parent: PathElement;
}
type PathNode = PathElement | PathValue;
type PathVariables = Readonly<Record<string, string | number | boolean>>;
interface PathOptions {
    readonly prefixes?: Readonly<Record<string, string>>;
    readonly exactNames?: boolean;
    readonly variables?: PathVariables;
    readonly onStep?: (match: StepMatch) => void;
}
interface StepMatch {
    readonly branch: number;
    readonly last: boolean;
    readonly plainName: string | null;
    readonly uri: string;
}
interface Context {
    readonly declarations: ReadonlyMap<string, string> | null;
    readonly outer: Context | null;
    readonly run: RecordRun;
    readonly replaces?: Context;
}
interface RecordRun {
    readonly options: PathOptions;
    readonly pipe: PipelineConfiguration;
    again?: PipelineConfiguration;
    readonly systemId?: string | null;
    readonly held?: {
        readonly paths: ReadonlySet<string>;
        top?: PathElement;
    };
    readonly xml11?: boolean;
}
type ValueParts = readonly string[];
declare class Declarations {
    get isEmpty(): boolean;
    get uris(): Map<string, string>;
    clear(): void;
    set(prefix: string, uri: string, properties: number): void;
    take(pool: NamePool, namespaceCode: number, properties: number): string | null;
    propertiesOf(prefix: string, uri: string): number;
    sendTo(receiver: Pick<Receiver, "namespace">, pool: NamePool): void;
}
interface AttributeDetails {
    readonly name: string;
    readonly nameCode: number;
    readonly typeCode: number;
    readonly value: string;
    readonly locationId: number;
    readonly properties: number;
    readonly parts: ValueParts | null;
}
interface Span {
    readonly start: number;
    readonly end: number;
    readonly locationId: number;
    readonly properties: number;
    readonly entity: string | null | undefined;
}
interface MarkedText {
    readonly index: number;
    readonly text: string;
    readonly spans: readonly Span[];
    readonly previous?: unknown;
    readonly next?: unknown;
}
declare class Details {
    readonly nameCode: number;
    readonly typeCode: number;
    readonly locationId: number;
    readonly properties: number;
    attributes: AttributeDetails[] | null;
    declarations: Declarations | null;
    texts: MarkedText[] | null;
    locations: Map<object, number> | null;
    indent?: string;
    unit?: string;
    constructor(nameCode?: number, typeCode?: number, locationId?: number, properties?: number);
    attribute(name: string, index?: number): AttributeDetails | undefined;
}
type MarkupNode = {
    readonly kind: "comment";
    text: string;
} | {
    readonly kind: "instruction";
    target: string;
    data: string;
} | {
    readonly kind: "skipped-entity";
    name: string;
};
interface Origin {
    readonly context: Context | null;
    readonly prefix: string;
    readonly plain: boolean;
    readonly details: Details | null;
}
declare const ORIGIN: unique symbol;
declare const PARENT: unique symbol;
type Field<Element> = string | readonly string[] | ((element: Element) => unknown) | Shape<Element>;
interface Shape<Element> {
    readonly [name: string]: Field<Element>;
}
type Picked<F> = F extends string ? string | null : F extends readonly string[] ? string[] : F extends (element: never) => infer Value ? Value : {
    -readonly [Name in keyof F]: Picked<F[Name]>;
};
type XmlValue = string | XmlObject;
interface XmlObject {
    [key: string]: XmlValue | XmlValue[];
}
type TypedValue = string | number | boolean | {
    [key: string]: TypedValue | TypedValue[];
};
type NillableValue<Text = string> = Text | null | {
    [key: string]: NillableValue<Text> | NillableValue<Text>[];
};
interface ObjectOptions {
    readonly arrays?: boolean | readonly string[];
    readonly mixed?: "text" | "xml" | "parts";
    readonly namespaces?: boolean;
    readonly typed?: boolean;
    readonly trim?: boolean;
    readonly nil?: boolean;
    readonly localNames?: boolean;
    readonly xml?: readonly string[];
    readonly ordered?: boolean | readonly string[];
}
type Bare<P extends string, Open extends unknown[] = [
]> = P extends `${infer Before}]${infer After}` ? Before extends `${infer Head}[${infer Inner}` ? `${Open extends [
] ? Head : ""}${Bare<`${Inner}]${After}`, [
    ...Open,
    0
]>}` : Bare<After, Open extends [
    unknown,
    ...infer Rest
] ? Rest : [
]> : P;
type LastStep<P extends string> = P extends `${string}/${infer Rest}` ? LastStep<Rest> : P;
type SelectedOf<P extends string, Element, Node> = string extends P ? Element | string : P extends unknown ? Bare<P> extends `${string}${"node()" | "comment()" | "processing-instruction("}${string}` ? Node : Bare<P> extends `${string}${"@" | "text()" | "attribute::"}${string}` ? Bare<P> extends `${string}|${string}` | `${string}..` ? Element | string : LastStep<Bare<P>> extends `${string}::${string}` ? LastStep<Bare<P>> extends `attribute::${string}` | `${string}text()` ? string : Element : string : Element : never;
type XmlNode = XmlElement | string | MarkupNode;
type Content = XmlNode | readonly XmlNode[];
type Selected<P extends string> = SelectedOf<P, XmlElement, XmlNode>;
type Ancestor = Readonly<Pick<XmlElement, "name" | "localName" | "uri" | "attributes">>;
declare class XmlElement {
    name: string;
    attributes: Record<string, string>;
    children: XmlNode[];
    uri: string;
    line: number;
    column: number;
    constructor(name: string, attributes?: Record<string, string>, children?: XmlNode[]);
    static fromObject(name: string, value: string | number | boolean | object | null): XmlElement;
    get kind(): "element";
    get [ORIGIN](): Origin | null;
    set [ORIGIN](origin: Origin | null);
    get [PARENT](): XmlElement | null;
    set [PARENT](parent: XmlElement | null);
    get parent(): XmlElement | null;
    get elements(): XmlElement[];
    get innerXml(): string;
    get ancestors(): Ancestor[];
    get localName(): string;
    get text(): string;
    set text(text: string | number | boolean);
    find<P extends string>(path: P, variables?: PathVariables): Selected<P> | undefined;
    findAll<P extends string>(path: P, variables?: PathVariables): Selected<P>[];
    evaluate(expression: string, variables?: PathVariables): string | number | boolean | XmlNode[];
    pick<const S extends Shape<XmlElement>>(shape: S): {
        -readonly [Name in keyof S]: Picked<S[Name]>;
    };
    toObject(options: ObjectOptions & {
        readonly typed: true;
        readonly nil: true;
    }): NillableValue<string | number | boolean>;
    toObject(options: ObjectOptions & {
        readonly nil: true;
    }): NillableValue;
    toObject(options: ObjectOptions & {
        readonly typed: true;
    }): TypedValue;
    toObject(options?: ObjectOptions): XmlValue;
    toObject<T>(options?: ObjectOptions): T;
    toObject(options?: ObjectOptions): XmlValue;
    append(...content: Content[]): void;
    prepend(...content: Content[]): void;
    before(...content: Content[]): void;
    after(...content: Content[]): void;
    replaceWith(...content: Content[]): void;
    remove(): void;
    ensure(path: string, variables?: PathVariables): XmlElement;
    clone(): XmlElement;
    toXml(options?: OutputOptions): string;
    sendTo(receiver: Receiver): void;
}
interface PathBranch {
    readonly text: string;
    readonly names: readonly string[];
    readonly selectsValues: boolean;
}
declare function describePath(path: string): readonly PathBranch[];
declare function asNumber(path: string): (element: XmlElement) => number | null;
declare function asBoolean(path: string): (element: XmlElement) => boolean | null;
declare function each<const F extends Field<XmlElement>>(path: string, shape: F): (element: XmlElement) => Picked<F>[];
type EditResult = XmlNode | readonly XmlNode[] | null | undefined | void;
declare function edit(path: string, change: (element: XmlElement) => Exclude<EditResult, string>, options?: PathOptions): Stage;
declare function edit(path: string, change: (element: XmlElement) => EditResult, options?: PathOptions): Stage;
interface InsertOptions extends PathOptions {
    readonly at?: "start" | "end" | "before" | "after";
}
declare function insert(path: string, content: XmlNode | readonly XmlNode[], options?: InsertOptions): Stage;
declare function countMatches(path: string, options?: PathOptions): Receiver & {
    readonly count: number;
};
declare function drop(path: string, options?: PathOptions): Stage;
declare function keep(path: string, options?: PathOptions): Stage;
declare function unwrap(path: string, options?: PathOptions): Stage;
declare function collectRecords(path: string, onRecord: (record: XmlElement) => void, options?: PathOptions): Receiver;
interface MatchOptions extends PathOptions {
    readonly fields?: readonly string[];
}
declare function collectMatches(path: string, onMatch: (match: XmlElement | string) => void, options?: MatchOptions): Receiver & {
    flush(): void;
};
interface UpdateOptions extends PathOptions {
    readonly concurrency?: number;
}
declare function update(path: string, change: (element: XmlElement) => unknown, options?: UpdateOptions): Stage;
type KeySource = string | ((element: XmlElement) => string | number | null | undefined);
declare function sortBy(path: string, key: KeySource, options?: PathOptions): Stage;
declare function unique(path: string, key: KeySource, options?: PathOptions): Stage;
interface SplitOptions extends PathOptions {
    readonly repeat?: string;
}
declare function split(path: string, every: number, options?: SplitOptions): Stage;
declare function setValue(path: string, value: string | number | boolean, options?: PathOptions): Stage;
declare class XmlSerializer extends ProxyReceiver {
    constructor(write: (chunk: Uint8Array) => void, options?: OutputOptions);
    open(): void;
    flush(): void;
}
interface DocumentOptions extends ParseOptions, PathOptions {
}
declare class XmlDocument {
    static parse(input: string | Uint8Array, options?: DocumentOptions): XmlDocument;
    get root(): XmlElement;
    get children(): XmlNode[];
    set children(children: XmlNode[]);
    find<P extends string>(path: P, variables?: PathVariables): Selected<P> | undefined;
    findAll<P extends string>(path: P, variables?: PathVariables): Selected<P>[];
    evaluate(expression: string, variables?: PathVariables): string | number | boolean | XmlNode[];
    toXml(options?: OutputOptions): string;
    toBytes(options?: OutputOptions): Uint8Array;
}
declare function printable(text: string): string;
declare function serialize(root: XmlElement, children: Iterable<XmlNode> | AsyncIterable<XmlNode>, options?: OutputOptions): AsyncIterable<Uint8Array>;
type TextProperty = `${string}${"document-xml-version" | `accessExternal${"DTD" | "Schema" | "Stylesheet"}`}`;
declare abstract class SaxReader {
    abstract getFeature(name: string): boolean;
    abstract setFeature(name: string, value: boolean): void;
    abstract getProperty<T extends string = string>(name: TextProperty): T;
    abstract getProperty(name: string): object | null;
    abstract setProperty(name: string, value: object | string | null): void;
    abstract parse(input: string | Uint8Array | InputSource): void;
    abstract parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void>;
    setContentHandler(handler: ContentHandler | null): void;
    getContentHandler(): ContentHandler | null;
    setDTDHandler(handler: DTDHandler | null): void;
    getDTDHandler(): DTDHandler | null;
    setErrorHandler(handler: ErrorHandler | null): void;
    getErrorHandler(): ErrorHandler | null;
    setEntityResolver(resolver: EntityResolver | null): void;
    setEntityResolver(resolver: EntityResolver2 | EntityResolver | null): void;
    getEntityResolver(): EntityResolver | null;
}
declare class XMLFilterImpl extends SaxReader implements ContentHandler, DTDHandler, ErrorHandler, EntityResolver {
    constructor(parent?: SaxReader | null);
    setParent(parent: SaxReader | null): void;
    getParent(): SaxReader | null;
    getFeature(name: string): boolean;
    setFeature(name: string, value: boolean): void;
    getProperty<T extends string = string>(name: TextProperty): T;
    getProperty(name: string): object | null;
    setProperty(name: string, value: object | string | null): void;
    parse(input: string | Uint8Array | InputSource): void;
    parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void>;
    setDocumentLocator(locator: Locator): void;
    startDocument(): void;
    endDocument(): void;
    startPrefixMapping(prefix: string, uri: string): void;
    endPrefixMapping(prefix: string): void;
    startElement(uri: string, localName: string, qName: string, attributes: Attributes): void;
    endElement(uri: string, localName: string, qName: string): void;
    characters(text: string, start?: number, length?: number): void;
    ignorableWhitespace(text: string, start?: number, length?: number): void;
    processingInstruction(target: string, data: string): void;
    skippedEntity(name: string): void;
    notationDecl(name: string, publicId: string | null, systemId: string | null): void;
    unparsedEntityDecl(name: string, publicId: string | null, systemId: string, notationName: string): void;
    warning(exception: SAXParseException): void;
    error(exception: SAXParseException): void;
    fatalError(exception: SAXParseException): void;
    resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(publicId: string, systemId: string): T | null;
    resolveEntity<T extends string | Uint8Array | InputSource = string | Uint8Array>(publicId: string | null, systemId: string): T | null;
}
declare class XMLReader extends SaxReader {
    constructor(options?: Omit<ParseOptions, "namespaces" | "resolveEntity">);
    getFeature(name: string): boolean;
    setFeature(name: string, value: boolean): void;
    getProperty<T extends string = string>(name: TextProperty): T;
    getProperty(name: string): object | null;
    setProperty(name: string, value: object | string | null): void;
    setContentHandler(handler: ContentHandler | null): void;
    setDTDHandler(handler: DTDHandler | null): void;
    parse(input: string | Uint8Array | InputSource): void;
    parseStream(input: XmlSource | InputSource<XmlSource>): Promise<void>;
    waitFor(promise: PromiseLike<unknown>): void;
}
interface RecordOptions extends ParseOptions, PathOptions {
    readonly stages?: readonly Stage[];
}
declare function records(source: XmlSource, path: string, options?: RecordOptions): AsyncIterable<XmlElement>;
declare function parseDocument(input: string | Uint8Array, options?: RecordOptions): XmlElement;
type Input = string | Uint8Array;
interface ParseObjectOptions extends Omit<RecordOptions, "namespaces">, ObjectOptions {
}
declare function parseObject(input: Input, options: ParseObjectOptions & {
    readonly typed: true;
    readonly nil: true;
}): NillableValue<string | number | boolean>;
declare function parseObject(input: Input, options: ParseObjectOptions & {
    readonly nil: true;
}): NillableValue;
declare function parseObject(input: Input, options: ParseObjectOptions & {
    readonly typed: true;
}): TypedValue;
declare function parseObject(input: Input, options?: ParseObjectOptions): XmlValue;
declare function parseObject<T>(input: Input, options?: ParseObjectOptions): T;
declare function parseObject(input: Input, options?: ParseObjectOptions): XmlValue;
interface TransformOptions extends ParseOptions {
    readonly output?: OutputOptions;
}
declare function transform(source: XmlSource, stages: readonly Stage[], options?: TransformOptions): AsyncIterable<Uint8Array>;
declare function transformString(xml: string | Uint8Array, stages: readonly Stage[], options?: TransformOptions): string;
type StreamPair = typeof globalThis extends {
    TransformStream: {
        prototype: infer Pair;
    };
} ? Pair : {
    readonly readable: AsyncIterable<Uint8Array>;
    readonly writable: object;
};
declare function transformStream(stages: readonly Stage[], options?: TransformOptions): StreamPair;
type TemplateValue = XmlNode | number | bigint | boolean | null | undefined | readonly TemplateValue[];
declare function xml(strings: readonly string[], ...values: TemplateValue[]): XmlElement;
interface SchemaSource {
    readonly content: string | Uint8Array;
    readonly systemId?: string;
}
declare class Schema {
}
interface SchemaOptions {
    readonly resolveEntity?: ParseOptions["resolveEntity"];
    readonly onWarning?: (warning: XmlError) => void;
}
declare function compileSchema(sources: SchemaSource | readonly SchemaSource[], options?: SchemaOptions): Schema;
interface RootOptions {
    readonly root?: string;
}
declare function faultsOf(schema: Schema, input: string | Uint8Array | XmlElement, options?: RootOptions): XmlError[];
interface DtdOptions {
    readonly onError?: (fault: XmlError) => void;
}
declare function validateDtd(options?: DtdOptions): Stage;
interface ValidateOptions extends RootOptions {
    readonly onError?: (fault: XmlError) => void;
    readonly hints?: ParseOptions["resolveEntity"];
}
declare function validate(schema: Schema, options?: ValidateOptions): Stage;
declare function catalogResolver(file: string): (request: EntityRequest) => {
    content: Uint8Array;
    systemId: string;
} | null;
declare function editFile(path: string, change: (document: XmlDocument) => unknown, options?: DocumentOptions): Promise<boolean>;
declare function fileResolver(folder: string): (request: EntityRequest) => Uint8Array;
declare function openFile(path: string): AsyncIterable<Uint8Array> & {
    readonly systemId: string;
};
interface LoadSchemaOptions {
    readonly catalog?: string;
    readonly onWarning?: (warning: XmlError) => void;
}
declare function loadSchema(paths: string | readonly string[], options?: LoadSchemaOptions): Promise<Schema>;
declare function readTyped<T = unknown>(schema: Schema, input: string | Uint8Array | XmlElement, options?: RootOptions): T;
interface TypesOptions {
    readonly roots?: readonly string[];
}
declare function typesOf(schema: Schema, options?: TypesOptions): string;
declare function writeTyped<T>(schema: Schema, root: string, value: T): XmlElement;
