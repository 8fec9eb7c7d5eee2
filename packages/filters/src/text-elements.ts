import type { DocumentType, NamePool } from "@xmlpipe/receiver";

/** What an element's name tells of mixed content. */
export const enum Role {
  None = 0,
  /** Its content is running text, even where it has only elements and white space. */
  HoldsText = 1,
  /** It stands in a line of text, so its parent's content is running text too. */
  Inline = 2,
}

const XHTML = "http://www.w3.org/1999/xhtml";
const SVG = "http://www.w3.org/2000/svg";

const words = (list: string): Set<string> => new Set(list.split(" "));
const XHTML_TEXT = words(
  "p h1 h2 h3 h4 h5 h6 pre address caption dt figcaption legend option rb rp rt script style summary title",
);
const XHTML_INLINE = words(
  "a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark meter nobr output " +
    "progress q ruby s samp select small span strike strong sub sup textarea time tt u var wbr",
);
const SVG_TEXT = words("text tspan textPath tref altGlyph title desc");

/** Knows which elements are mixed content before any text shows it: from the DTD, from the user, and in XHTML and SVG. */
export class TextElements {
  private readonly roles: (Role | undefined)[] = [];
  private readonly declared = new Set<string>();
  /** What names in no namespace are taken for, by the root's name. */
  private plainUri: string | null = null;

  constructor(
    private readonly pool: NamePool,
    /** As `name`, `p:name` or `{uri}name`. */
    private readonly named: readonly string[],
  ) {}

  /** Takes the DTD's word. */
  declare({ declarations }: DocumentType): void {
    for (const item of declarations) {
      if (item.kind === "element" && item.model.includes("#PCDATA")) this.declared.add(item.name);
    }
    this.roles.length = 0;
  }

  roleOf(nameCode: number): Role {
    return this.roles[nameCode] ?? (this.roles[nameCode] = this.findRole(nameCode));
  }

  private findRole(nameCode: number): Role {
    const { uri, localName, displayName } = this.pool.getName(nameCode);
    this.plainUri ??= localName === "html" ? XHTML : localName === "svg" ? SVG : "";
    const vocabulary = uri || this.plainUri;
    if (vocabulary === XHTML && XHTML_INLINE.has(localName)) return Role.Inline;
    const holdsText =
      this.declared.has(displayName) ||
      [localName, displayName, `{${uri}}${localName}`].some((name) => this.named.includes(name)) ||
      (vocabulary === XHTML && XHTML_TEXT.has(localName)) ||
      (vocabulary === SVG && SVG_TEXT.has(localName));
    return holdsText ? Role.HoldsText : Role.None;
  }
}
