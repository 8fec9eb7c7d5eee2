// The type of what a path selects, for a path that is written out.

/** A path without its predicates, which may nest. */
type Bare<P extends string, Open extends unknown[] = []> = P extends `${infer Before}]${infer After}`
  ? Before extends `${infer Head}[${infer Inner}`
    ? `${Open extends [] ? Head : ""}${Bare<`${Inner}]${After}`, [...Open, 0]>}`
    : Bare<After, Open extends [unknown, ...infer Rest] ? Rest : []>
  : P;

type LastStep<P extends string> = P extends `${string}/${infer Rest}` ? LastStep<Rest> : P;

/** The type that a path selects, inferred from its steps. */
export type SelectedOf<P extends string, Element, Node> = string extends P
  ? Element | string
  : P extends unknown
    ? Bare<P> extends `${string}${"node()" | "comment()" | "processing-instruction("}${string}`
      ? Node
      : Bare<P> extends `${string}${"@" | "text()" | "attribute::"}${string}`
        ? Bare<P> extends `${string}|${string}` | `${string}..`
          ? Element | string
          : LastStep<Bare<P>> extends `${string}::${string}`
            ? LastStep<Bare<P>> extends `attribute::${string}` | `${string}text()`
              ? string
              : Element
            : string
        : Element
    : never;
