import { errorAt } from "@xmlpipe/errors";
import { declaredTwice, type NamespaceScope } from "@xmlpipe/lexical";
import { type NamePool, type QName, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { AttributeSlots, type AttributeStore } from "./attribute-slots";

const { DEFAULTED_ATTRIBUTE, REJECT_DUPLICATES } = ReceiverOptions;

/** What takes the events of a start tag. */
type TagReceiver = Pick<Receiver, "startElement" | "namespace" | "attribute" | "startContent">;

/** Gathers the events of a start tag, for a stage that needs all of them before it can act. */
export class GatheredTag<Attributes extends AttributeStore> {
  nameCode = -1;
  typeCode = -1;
  locationId = 0;
  properties = 0;
  readonly namespaces = new Map<string, string>();
  private defaulted: Map<string, string> | null = null;
  readonly pool: NamePool;

  constructor(
    private readonly stage: Receiver,
    readonly scope: NamespaceScope,
    readonly attributes: Attributes,
  ) {
    this.pool = stage.getPipelineConfiguration().getNamePool();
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
      this.fail("duplicate-namespace", declaredTwice(prefix));
    }
  }

  /** The properties for the `namespace` event of a declaration. */
  declarationProperties(prefix: string, uri: string): number {
    return this.defaulted?.get(prefix) === uri ? DEFAULTED_ATTRIBUTE : 0;
  }

  /** Sends the tag as it stands, up to `startContent`. */
  sendTo(receiver: TagReceiver): void {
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

  /** Throws an XmlError at this tag. */
  fail(code: string, reason: string): never {
    throw errorAt(this.stage, this.locationId, code, reason);
  }
}

/** The tag that our own stages gather. */
export class PendingTag extends GatheredTag<AttributeSlots> {
  constructor(stage: Receiver, scope: NamespaceScope) {
    super(stage, scope, new AttributeSlots(stage.getPipelineConfiguration().getNamePool()));
  }
}

/** The error for an event of a start tag outside one, or the reverse. */
export const OUT_OF_ORDER = "is out of order; put checkEvents() in front to see why";
