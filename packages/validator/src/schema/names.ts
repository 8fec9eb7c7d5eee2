/** A name that a schema knows. There is one object for each, so names are compared by identity. */
export interface Name {
  readonly uri: string;
  readonly localName: string;
}

/** Stands for every name in a namespace that no schema mentions. */
const FOREIGN: Name = { uri: "\0", localName: "" };

/** The names of a schema. Since a document cannot add to them, what is kept by name stays bounded. */
export class Names {
  /** By URI, and then by local name. */
  private readonly names = new Map<string, Map<string, Name>>();

  /** The names of `base` stay the same objects. */
  constructor(base?: Names) {
    for (const [uri, names] of base?.names ?? []) this.names.set(uri, new Map(names));
  }

  intern(uri: string, localName: string): Name {
    const names = this.names.get(uri) ?? new Map<string, Name>();
    const name = names.get(localName) ?? { uri, localName };
    this.names.set(uri, names.set(localName, name));
    return name;
  }

  /**
   * The Name object for a name. Names that the schema does not declare share one object for each namespace that it
   * lists in a wildcard or name test, and otherwise `FOREIGN`.
   */
  find(uri: string, localName: string): Name {
    const names = this.names.get(uri);
    return names?.get(localName) ?? names?.get("") ?? FOREIGN;
  }
}
