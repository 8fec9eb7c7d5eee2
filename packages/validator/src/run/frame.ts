import { ContentCursor } from "../content/cursor";
import type { SimpleType } from "../datatypes/simple-type";
import type { ElementDeclaration, Term } from "../schema/components";
import type { Name } from "../schema/names";

/** What may stand in an element. */
export const enum Content {
  /** Anything, and none of it is checked. */
  Skipped,
  /** Anything, and what the schema declares is checked. */
  Lax,
  Elements,
  Mixed,
  Simple,
  Empty,
  Nil,
}

/** An open element. */
export class Frame {
  content = Content.Lax;
  declaration: ElementDeclaration | null = null;
  simple: SimpleType | null = null;
  locationId = 0;
  readonly cursor = new ContentCursor<Name, Term>();
  /** Whether its text must be gathered. */
  keepsText = false;
  hasText = false;
  hasChildren = false;
  /** Whether an error has been reported for content that the element's type forbids. Only the first is reported. */
  hasFault = false;
}
