import type { Source } from "./source";
import { Kind, type Token } from "./token";

/** Adds tokens to the tape, and ties each to the element that it is in. */
export class TapeWriter {
  /** The serial of the innermost open start tag, or -1, and those around it. */
  parent = -1;
  private readonly outer: number[] = [];

  constructor(private readonly source: Source) {}

  /** Adds a token that ends at an offset, for the caller to fill. */
  add(kind: Kind, end: number, locationId: number, inEntity: boolean): Token {
    const { source } = this;
    source.hasEntities ||= inEntity;
    const token = source.tape.add(kind, end, inEntity && source.isInOtherFile(locationId) ? 0 : locationId);
    token.parent = this.parent;
    token.inEntity = inEntity;
    if (kind === Kind.Start) {
      token.partner = -1;
      token.isRepaired = false;
      this.outer.push(this.parent);
      this.parent = token.serial;
    } else if (kind === Kind.End) {
      const start = source.tape.at(this.parent);
      if (start !== undefined) start.partner = token.serial;
      this.parent = this.outer.pop() ?? -1;
    }
    return (source.latest = token);
  }

  /** Adds a declaration or an attribute. Its text belongs to its start tag. */
  addPart(kind: Kind, code: number, value: string, locationId: number, properties: number): void {
    const { latest, tape } = this.source;
    const token = tape.add(kind, tape.end, 0);
    token.inEntity = latest.inEntity;
    token.code = code;
    token.value = value;
    token.ownLocation = locationId;
    token.properties = properties;
  }
}
