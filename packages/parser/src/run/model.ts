import { resolveSystemId } from "@xmlpipe/core";
import { type Declaration, type DtdFacts, withFacts } from "@xmlpipe/receiver";
import { locationOf, type Where } from "./hooks";

const MAX_VALIDITY_ERRORS = 1000;

/** A general or parameter entity, or the external subset. */
export class Entity {
  /** Whether the entity is being expanded. Used to detect recursion. */
  open = false;
  /** Whether the resolver has been called for this entity. */
  requested = false;
  /** The location at which an external entity's text starts; 0 for an internal entity. */
  start = 0;
  /** Where an external entity was found, which is the base for the system ids in it. */
  base: string | null = null;
  /** Whether its text is to be taken as it is, with no markup or references in it. */
  literal = false;
  /** Whether it is an unparsed entity, which only attributes can name. */
  unparsed = false;
  /**
   * Whether it was declared in the external subset or a parameter entity. A standalone document may not refer to it
   * then.
   */
  declaredOutside = false;
  /** Its text as padded UTF-8 for the scanner, made on first use. */
  bytes: Uint8Array | null = null;

  constructor(
    /** With `%` in front for a parameter entity; `[dtd]` for the external subset. */
    readonly name: string,
    /** The replacement text; null for an external entity that has not been read. */
    public text: string | null,
    /** The resolved system id; null for an internal entity. */
    readonly systemId: string | null = null,
    readonly publicId: string | null = null,
    /** The system id as it was written, and the base that it was resolved against. */
    readonly written: readonly [systemId: string, base: string | null] | null = null,
  ) {}
}

/** An external entity, as it is declared. */
export const externalEntity = (
  name: string,
  publicId: string | null,
  systemId: string,
  base: string | null,
): Entity => new Entity(name, null, resolveSystemId(systemId, base), publicId, [systemId, base]);

/** The DTD's declaration of one attribute of one element. */
export interface AttributeDefinition {
  readonly name: string;
  readonly typeCode: number;
  readonly properties: number;
  /** Whether its type is other than CDATA, so that its spaces collapse. */
  readonly tokenized: boolean;
  readonly value: string | null;
}

/** The DTD's declarations of all attributes of one element. */
export interface AttributeDefinitions {
  readonly byName: Map<string, AttributeDefinition>;
  readonly defaults: (AttributeDefinition & { readonly value: string })[];
}

/** What a non-validating parser keeps of a DTD. */
export class Dtd implements DtdFacts {
  readonly entities = new Map<string, Entity>();
  readonly attributes = new Map<string, AttributeDefinitions>();
  readonly declarations = withFacts([], this);
  readonly places: DtdFacts["places"] = [];
  readonly bounds: DtdFacts["bounds"] = [];
  readonly faults: DtdFacts["faults"] = [];
  unread: DtdFacts["unread"] = null;
  /** Whether there is an external subset or a parameter entity reference. An undeclared entity may then be skipped. */
  hasExternalMarkup = false;
  /**
   * Whether entity and attribute declarations are ignored. XML requires that after an unread parameter entity, which
   * might have overridden them.
   */
  ignoring = false;
  /** Whether the public id is one under which browsers know HTML's named characters. */
  html = false;

  constructor(readonly namespaces: boolean) {}

  /** Removes the declarations that a test rejects. It also clears `bounds`, whose indexes would be wrong. */
  keepDeclarations(isKept: (item: Declaration, index: number) => boolean): void {
    const { declarations, places } = this;
    const kept = declarations.flatMap((item, i) => (isKept(item, i) ? [{ item, place: places[i] }] : []));
    declarations.length = places.length = this.bounds.length = 0;
    for (const { item, place } of kept) {
      declarations.push(item);
      places.push(place);
    }
  }

  /** Records a broken validity constraint, for a validator to report. */
  addValidityError(reason: string, where: Where): void {
    if (this.unread === null && this.faults.length < MAX_VALIDITY_ERRORS) {
      this.faults.push({ reason, locationId: locationOf(where) });
    }
  }
}
