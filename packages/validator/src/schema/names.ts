import { clarkName } from "../datatypes/primitives";

/** A name that a schema knows. There is one object for each, so names are compared by identity. */
export interface Name {
  readonly uri: string;
  readonly localName: string;
}

/** Stands for every name in a namespace that no schema mentions. */
const FOREIGN: Name = { uri: "\0", localName: "" };

/** The names of a schema. Since a document cannot add to them, what is kept by name stays bounded. */
export class Names {
  private readonly names: Map<string, Name>;

  /** The names of `base` stay the same objects. */
  constructor(base?: Names) {
    this.names = new Map(base?.names);
  }

  intern(uri: string, localName: string): Name {
    const key = clarkName(uri, localName);
    const name = this.names.get(key) ?? { uri, localName };
    this.names.set(key, name);
    return name;
  }

  /**
   * The Name object for a name. Names that the schema does not declare share one object for each namespace that it
   * lists in a wildcard or name test, and otherwise `FOREIGN`.
   */
  find(uri: string, localName: string): Name {
    return this.names.get(clarkName(uri, localName)) ?? this.names.get(clarkName(uri, "")) ?? FOREIGN;
  }
}
