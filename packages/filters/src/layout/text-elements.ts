import type { DocumentType, NamePool } from "@xmlpipe/receiver";

/** What an element's name tells of mixed content. */
export const enum Role {
  None = 0,
  /** Its content is running text, even where it has only elements and white space. */
  HoldsText = 1,
  /** It stands in a line of text, so its parent's content is running text too. */
  Inline = 2,
}

interface Vocabulary {
  /** Its namespaces, by their start. */
  readonly uri?: string;
  /** The root that shows names in no namespace to be its own. */
  readonly root?: string;
  readonly text: string;
  readonly inline?: string;
}

const VOCABULARIES: readonly Vocabulary[] = [
  {
    uri: "http://www.w3.org/1999/xhtml",
    root: "html",
    text: "p h1 h2 h3 h4 h5 h6 pre address caption dt figcaption legend option rb rp rt script style summary title",
    inline:
      "a abbr acronym b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark meter nobr output " +
      "progress q ruby s samp select small span strike strong sub sup textarea time tt u var wbr",
  },
  { uri: "http://www.w3.org/2000/svg", root: "svg", text: "text tspan textPath tref altGlyph title desc" },
  { uri: "urn:oasis:names:tc:xliff:document:", root: "xliff", text: "source target seg-source" },
  { uri: "http://www.lisa.org/tmx", root: "tmx", text: "seg" },
  // Android's strings, with their plurals and arrays.
  { root: "resources", text: "string item" },
  {
    uri: "http://docbook.org/ns/docbook",
    text: "para simpara title term programlisting screen literallayout",
  },
  { uri: "http://www.tei-c.org/ns/1.0", text: "p ab head l s seg" },
  { uri: "urn:oasis:names:tc:opendocument:xmlns:text:", text: "p h" },
];

const has = (list: string | undefined, name: string): boolean => list?.split(" ").includes(name) === true;

/** The role that a name has in its vocabulary. `root` is the local name of the document's root. */
export function wellKnownRole(uri: string, localName: string, root: string): Role {
  const vocabulary = VOCABULARIES.find((each) =>
    uri === "" ? each.root === root : each.uri !== undefined && uri.startsWith(each.uri),
  );
  if (has(vocabulary?.inline, localName)) return Role.Inline;
  return has(vocabulary?.text, localName) ? Role.HoldsText : Role.None;
}

/** Knows which elements are mixed content before any text shows it: from the DTD, from the user, and in well-known vocabularies. */
export class TextElements {
  private readonly roles: (Role | undefined)[] = [];
  private readonly declared = new Set<string>();
  /** The root's local name, once it has come. */
  private root: string | null = null;

  constructor(
    private readonly pool: NamePool,
    /** As `name`, `p:name` or `{uri}name`. */
    private readonly named: readonly string[],
  ) {}

  /** Forgets what was true of the last document. */
  restart(): void {
    this.root = null;
    this.declared.clear();
    this.roles.length = 0;
  }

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
    const role = wellKnownRole(uri, localName, (this.root ??= localName));
    const holdsText =
      this.declared.has(displayName) ||
      [localName, displayName, `{${uri}}${localName}`].some((name) => this.named.includes(name));
    return role === Role.None && holdsText ? Role.HoldsText : role;
  }
}
