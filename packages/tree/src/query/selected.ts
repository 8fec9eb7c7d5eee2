// The type of what a path selects, for a path that is written out.

/** A path without its predicates, which may nest. */
type Bare<P extends string, Open extends unknown[] = []> = P extends `${infer Before}]${infer After}`
  ? Before extends `${infer Head}[${infer Inner}`
    ? `${Open extends [] ? Head : ""}${Bare<`${Inner}]${After}`, [...Open, 0]>}`
    : Bare<After, Open extends [unknown, ...infer Rest] ? Rest : []>
  : P;

/** A path without the URIs of names such as `Q{http://x/y}z`, whose slashes separate no steps. */
type WithoutUris<P extends string> = P extends `${infer Before}Q{${string}}${infer After}`
  ? WithoutUris<`${Before}${After}`>
  : P;

type WithoutSpaces<P extends string> = P extends `${infer Before} ${infer After}`
  ? WithoutSpaces<`${Before}${After}`>
  : P;

type LastStep<P extends string> = P extends `${string}/${infer Rest}` ? LastStep<Rest> : P;

/** A text that has one of these parts. */
type Containing<Part extends string> = `${string}${Part}${string}`;

/** What marks a step that selects strings. */
type ValueMark = "@" | "text()" | "attribute::" | "namespace::";

/** The type that a path without predicates selects. */
type SelectedByBare<P extends string, Element, Node> =
  P extends Containing<"node()" | "comment()" | "processing-instruction(">
    ? Node
    : P extends Containing<ValueMark>
      ? P extends Containing<"|"> | `${string}..`
        ? Element | string
        : P extends `${infer Rest}/.` | `(${infer Rest})`
          ? SelectedByBare<Rest, Element, Node>
          : P extends `${string}text()`
            ? string
            : P extends `id(${string})`
              ? Element
              : P extends `${string})/${infer Rest}`
                ? SelectedByBare<Rest, Element, Node>
                : LastStep<P> extends Containing<ValueMark>
                  ? string
                  : Element
      : Element;

/** The type that a path selects, inferred from its steps. */
export type SelectedOf<P extends string, Element, Node> = string extends P
  ? Element | string
  : P extends unknown
    ? SelectedByBare<WithoutSpaces<Bare<WithoutUris<P>>>, Element, Node>
    : never;
