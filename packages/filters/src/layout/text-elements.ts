import { splitName, DSIG } from "@xmlpipe/core";
import type { DocumentType } from "@xmlpipe/receiver";

/** The bits for what an element's name tells of its white space. */
export const Role = {
  None: 0,
  /** Its content is running text, even where it has only elements and white space. */
  HoldsText: 1,
  /** It stands in a line of text, so its parent's content is running text too. */
  Inline: 2,
  /** The DTD gives it `xml:space="preserve"` by default. */
  PreservesSpace: 4,
  /** It is an XML Signature. A change of white space in it or around it makes the signature invalid. */
  Signature: 8,
} as const;

/** A set of those bits. */
export type Role = number;

interface Vocabulary {
  /** What the URIs of its namespaces start with. */
  readonly uri?: string;
  /** The name of a root element that identifies this vocabulary when names have no namespace. */
  readonly root?: string;
  /** A part of a DOCTYPE's public id that identifies it too. The DTD itself is usually not read. */
  readonly publicId?: string;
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
    publicId: "DocBook",
    text: "para simpara title term programlisting screen literallayout synopsis refpurpose member",
    inline: "emphasis link literal option phrase quote replaceable xref",
  },
  {
    uri: "http://www.tei-c.org/ns/1.0",
    text: "p ab head l s seg stage speaker persName placeName title",
    inline: "hi emph foreign",
  },
  { uri: "urn:oasis:names:tc:opendocument:xmlns:text:", text: "p h" },
];

/** The roles in one namespace, by local name. `root` is the local name of the document's root. */
function wellKnownRoles(uri: string, root: string, publicId: string): ReadonlyMap<string, Role> {
  const roles = new Map<string, Role>();
  const vocabulary = VOCABULARIES.find((each) =>
    uri === ""
      ? each.root === root || (each.publicId !== undefined && publicId.includes(each.publicId))
      : each.uri !== undefined && uri.startsWith(each.uri),
  );
  for (const name of vocabulary?.text.split(" ") ?? []) roles.set(name, Role.HoldsText);
  for (const name of vocabulary?.inline?.split(" ") ?? []) roles.set(name, Role.Inline);
  if (uri === DSIG) roles.set("Signature", Role.Signature);
  return roles;
}

/** How many namespaces' roles are cached. A document can have any number of namespaces. */
const MOST_NAMESPACES = 64;

/** Knows the roles of the names in one document: from its DTD, from the user, and in well-known vocabularies. */
export class TextElements {
  /** The local name of the document's root, once that has come. */
  private root: string | null = null;
  private publicId = "";
  private readonly wellKnown = new Map<string, ReadonlyMap<string, Role>>();

  /** A namespace in which no name has a role. Most documents have only such, and need no look-up. */
  private plainUri: string | null = null;

  constructor(
    /** The option `mixedContent`. */
    private readonly named: readonly string[] = [],
    /** The roles that the DTD gives, by qualified name. */
    private readonly declared = new Map<string, Role>(),
  ) {}

  /** Learns which elements a DTD declares with `#PCDATA`, or with `xml:space="preserve"` as the default. */
  declare({ declarations, publicId }: DocumentType): void {
    const { declared } = this;
    this.publicId = publicId ?? "";
    this.wellKnown.clear();
    this.plainUri = null;
    const add = (name: string, role: Role): unknown =>
      declared.set(name, (declared.get(name) ?? Role.None) | role);
    for (const item of declarations) {
      if (item.kind === "element" && item.model.includes("#PCDATA")) add(item.name, Role.HoldsText);
      if (item.kind === "attribute" && item.name === "xml:space" && item.value === "preserve") {
        add(item.element, Role.PreservesSpace);
      }
    }
  }

  /** Notes the qualified name of an outermost element. The first one is the root. */
  noteRoot(name: string): void {
    if (this.root !== null) return;
    this.root = splitName(name)[1];
    this.wellKnown.clear();
    this.plainUri = null;
  }

  /** The roles for a tree whose root has this qualified name. A user may have renamed or replaced the root. */
  withRoot(name: string): TextElements {
    if (this.root === splitName(name)[1]) return this;
    const other = new TextElements(this.named, this.declared);
    other.publicId = this.publicId;
    other.noteRoot(name);
    return other;
  }

  /** The role of an element with this qualified name. */
  roleOf(uri: string, name: string): Role {
    const { declared, named } = this;
    if (uri === this.plainUri) return Role.None;
    const wellKnown = this.wellKnownIn(uri);
    if (wellKnown.size + declared.size + named.length === 0) this.plainUri = uri;
    const [, localName] = splitName(name);
    const isNamed = named.some(
      (each) => each === localName || each === name || each === `{${uri}}${localName}`,
    );
    const role = (wellKnown.get(localName) ?? Role.None) | (declared.get(name) ?? Role.None);
    return isNamed ? role | Role.HoldsText : role;
  }

  private wellKnownIn(uri: string): ReadonlyMap<string, Role> {
    const { wellKnown } = this;
    let roles = wellKnown.get(uri);
    if (roles !== undefined) return roles;
    if (wellKnown.size === MOST_NAMESPACES) wellKnown.clear();
    wellKnown.set(uri, (roles = wellKnownRoles(uri, this.root ?? "", this.publicId)));
    return roles;
  }
}
