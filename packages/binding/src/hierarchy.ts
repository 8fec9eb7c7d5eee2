import type { Type } from "@xmlpipe/validator";
import type { Globals } from "./keys";

/** Whether an element can have this type. */
export const isConcrete = (type: Type): boolean => type.kind === "simple" || !type.isAbstract;

/** Which global types are derived from which. It is built once, so that no question needs a search of all types. */
export class Hierarchy {
  private readonly children = new Map<Type | null, Type[]>();
  private readonly positions = new Map<Type, number>();
  private readonly withConcreteDescendant = new Set<Type>();
  private readonly listed = new Set<Type>();

  constructor(private readonly globals: Globals) {
    for (const type of globals.types.values()) {
      const parent = this.parentOf(type);
      this.positions.set(type, this.positions.size);
      const siblings = this.children.get(parent);
      if (siblings === undefined) this.children.set(parent, [type]);
      else siblings.push(type);
      let above = isConcrete(type) ? parent : null;
      while (above !== null && !this.withConcreteDescendant.has(above)) {
        this.withConcreteDescendant.add(above);
        above = this.parentOf(above);
      }
    }
  }

  /** The nearest base that is a global type. The original of a redefined type is not one. */
  parentOf(type: Type): Type | null {
    let { base } = type;
    while (base !== null && !this.globals.typeKeys.has(base)) base = base.base;
    return base;
  }

  childrenOf(type: Type): readonly Type[] {
    return this.children.get(type) ?? [];
  }

  hasConcreteDescendant(type: Type): boolean {
    return this.withConcreteDescendant.has(type);
  }

  /** The types below a type that no earlier call has returned, in the schema's order. */
  newDescendantsOf(type: Type): Type[] {
    const found = [type];
    for (const each of found) {
      if (this.listed.has(each)) continue;
      this.listed.add(each);
      for (const child of this.childrenOf(each)) found.push(child);
    }
    return found
      .slice(1)
      .sort((a, b) => (this.positions.get(a) as number) - (this.positions.get(b) as number));
  }
}
