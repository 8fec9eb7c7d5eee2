import { errorAt, locate, type Location, resolveIn } from "@xmlpipe/core";
import type { NamePool, QName, Receiver } from "@xmlpipe/receiver";
import { AttributeSlots, type AttributeStore } from "./attribute-slots";
import { Declarations } from "./declarations";

/** Resolves prefixes by the declarations of a tag's ancestors. */
export interface Scope {
  resolve(prefix: string): string;
}

/** The methods of a Receiver that a start tag calls. */
type TagReceiver = Pick<Receiver, "startElement" | "namespace" | "attribute" | "startContent">;

/** Gathers the events of a start tag, for a stage that needs all of them before it can act. */
export class GatheredTag<Attributes extends AttributeStore> {
  nameCode = -1;
  typeCode = -1;
  locationId = 0;
  properties = 0;
  /** Created on demand, since most tags declare no namespace. */
  private declared: Declarations | null = null;

  constructor(
    private readonly stage: Receiver,
    readonly pool: NamePool,
    readonly scope: Scope,
    readonly attributes: Attributes,
  ) {}

  /** Whether the tag declares any namespace. */
  get declares(): boolean {
    return this.declared !== null && !this.declared.isEmpty;
  }

  get declarations(): Declarations {
    return (this.declared ??= new Declarations());
  }

  get namespaces(): Map<string, string> {
    return this.declarations.uris;
  }

  /** The start tag's place in the input. */
  locate(): Location {
    return locate(
      this.stage.getPipelineConfiguration().getLocationProvider(),
      this.locationId,
      this.stage.getSystemId(),
    );
  }

  get name(): QName {
    return this.pool.getName(this.nameCode);
  }

  /** Handles a `startElement` event, and clears the previous tag. */
  start(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.nameCode = nameCode;
    this.typeCode = typeCode;
    this.locationId = locationId;
    this.properties = properties;
    this.attributes.clear();
    this.declared?.clear();
  }

  /** Handles a `namespace` event. */
  declare(namespaceCode: number, properties: number): void {
    const fault = this.declarations.take(this.pool, namespaceCode, properties);
    if (fault !== null) this.fail("duplicate-namespace", fault);
  }

  /** Sends the tag's events, with any changes, from `startElement` to `startContent`. */
  sendTo(receiver: TagReceiver): void {
    receiver.startElement(this.nameCode, this.typeCode, this.locationId, this.properties);
    this.declared?.sendTo(receiver, this.pool);
    this.attributes.sendTo(receiver);
    receiver.startContent();
  }

  /** Throws an XmlError at this tag. */
  fail(code: string, reason: string): never {
    throw errorAt(this.stage, this.locationId, code, reason);
  }
}

const TOP_LEVEL_SCOPE: Scope = { resolve: (prefix) => resolveIn(null, prefix) };

/** The GatheredTag that the built-in stages use. */
export class PendingTag extends GatheredTag<AttributeSlots> {
  constructor(stage: Receiver, pool: NamePool, scope: Scope = TOP_LEVEL_SCOPE) {
    super(stage, pool, scope, new AttributeSlots(pool));
  }
}

/**
 * The end of the error message for an event in the wrong place, such as `attribute` outside a start tag or
 * `startElement` inside one.
 */
export const OUT_OF_ORDER = "is out of order; to see why, put checkEvents() before this stage";
