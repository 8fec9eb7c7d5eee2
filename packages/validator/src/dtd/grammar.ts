import { isName, isNCName, addIfNew, shorten, tokenEnd, trimSpace } from "@xmlpipe/core";
import type { Declaration } from "@xmlpipe/receiver";
import { ContentModel } from "../content/model";
import { parseModel } from "../content/notation";
import type { Leaf } from "../content/particle";
import { listOf, quoted } from "../report/wording";

export interface AttributeRule {
  readonly name: string;
  /** A keyword; empty for an enumeration. */
  readonly type: string;
  readonly choices: readonly string[] | null;
  readonly mode: string | null;
  readonly value: string | null;
  readonly isExternal: boolean;
}

/** What the DTD says of an element. It also stands for its name in content models. */
export class ElementRule implements Leaf<ElementRule> {
  readonly kind = "leaf";
  content: "undeclared" | "EMPTY" | "ANY" | "mixed" | "elements" = "undeclared";
  model: ContentModel<ElementRule, ElementRule> | null = null;
  isExternal = false;
  readonly attributes = new Map<string, AttributeRule>();
  readonly required: string[] = [];

  constructor(readonly name: string) {}

  get label(): string {
    return `<${shorten(this.name)}>`;
  }

  matches(name: ElementRule): boolean {
    return name === this;
  }
}

const repeated = (items: readonly string[]): string | undefined => {
  const seen = new Set<string>();
  return items.find((item) => !addIfNew(seen, item));
};

type Of<Kind> = Extract<Declaration, { kind: Kind }>;

/** The declarations of a DTD, checked against each other. */
export class Grammar {
  readonly elements = new Map<string, ElementRule>();
  readonly unparsedEntities = new Set<string>();
  private readonly notations = new Set<string>();
  /** The element and type of each ID and NOTATION attribute. */
  private readonly singles = new Set<string>();

  constructor(private readonly namespaces: boolean) {}

  /** Reads the declarations. Attributes and entities come last, since they may name what is declared after them. */
  read(
    declarations: readonly Declaration[],
    isExternal: (item: Declaration) => boolean,
    report: (item: Declaration, fault: string) => void,
  ): void {
    const check = (item: Declaration, fault: string | null): void => {
      if (fault !== null) report(item, fault);
    };
    for (const item of declarations) {
      if (item.kind === "element") check(item, this.addElement(item, isExternal(item)));
      if (item.kind === "notation" && !addIfNew(this.notations, item.name)) {
        report(item, `the notation ${shorten(item.name)} is declared twice`);
      }
    }
    for (const item of declarations) {
      if (item.kind === "attribute") check(item, this.addAttribute(item, isExternal(item)));
      if (item.kind !== "unparsed-entity") continue;
      this.unparsedEntities.add(item.name);
      check(item, this.notationFault(item.notation));
    }
  }

  /** Why a value does not have the form of its type, or null. */
  formFault({ type, choices }: AttributeRule, value: string): string | null {
    if (choices !== null) {
      return choices.includes(value)
        ? null
        : `found ${quoted(value)}, but expected ${listOf(choices.map(quoted))}`;
    }
    if (type === "CDATA") return null;
    const isToken = type.startsWith("NMTOKEN");
    const isList = type.endsWith("S");
    const fits = isToken
      ? (text: string) => text !== "" && tokenEnd(text, 0) === text.length
      : this.namespaces
        ? isNCName
        : isName;
    if (isList ? value.split(" ").every(fits) : fits(value)) return null;
    const what = isToken ? "word" : "name";
    const form = isToken ? " of letters, digits and . - _ :" : this.namespaces ? " without a colon" : "";
    return `found ${quoted(value)}, but expected ${isList ? `${what}s` : `one ${what}`}${form}`;
  }

  private rule(name: string): ElementRule {
    const rule = this.elements.get(name) ?? new ElementRule(name);
    this.elements.set(name, rule);
    return rule;
  }

  private addElement({ name, model }: Of<"element">, isExternal: boolean): string | null {
    const rule = this.rule(name);
    if (rule.content !== "undeclared") return `the element ${rule.label} is declared twice`;
    rule.isExternal = isExternal;
    if (model === "EMPTY" || model === "ANY") {
      rule.content = model;
      return null;
    }
    const isMixed = model.includes("#PCDATA");
    rule.content = isMixed ? "mixed" : "elements";
    const children = isMixed ? model.replace(/#PCDATA\s*\|?/, "") : model;
    rule.model = new ContentModel(parseModel(children, (child) => this.rule(child)));
    const twice = isMixed ? repeated(children.split(/[()|*\s]+/).filter(Boolean)) : undefined;
    return twice === undefined ? null : `the content of ${rule.label} lists ${shorten(twice)} twice`;
  }

  private addAttribute(
    { element, name, type: declared, mode, value }: Of<"attribute">,
    isExternal: boolean,
  ): string | null {
    const owner = this.rule(element);
    const [type, ...listed] = declared.split(/[(|)]/).map((part) => trimSpace(part));
    const choices = listed.length === 0 ? null : listed.slice(0, -1);
    const rule = { name, type, choices, mode, value, isExternal };
    owner.attributes.set(name, rule);
    if (mode === "#REQUIRED") owner.required.push(name);

    const subject = `the attribute ${shorten(name)} of ${owner.label}`;
    if ((type === "ID" || type === "NOTATION") && !addIfNew(this.singles, `${element} ${type}`)) {
      return `${subject} is the element's second attribute of the type ${type}`;
    }
    if (type === "ID" && value !== null) return `${subject} is an ID, and so must be #IMPLIED or #REQUIRED`;
    if (type === "NOTATION" && owner.content === "EMPTY") {
      return `${subject} is a NOTATION, which an EMPTY element may not have`;
    }
    const twice = repeated(choices ?? []);
    if (twice !== undefined) return `${subject} lists ${shorten(twice)} twice`;
    const unknown = type === "NOTATION" ? choices?.find((choice) => !this.notations.has(choice)) : undefined;
    if (unknown !== undefined) return this.notationFault(unknown);
    const fault = value === null ? null : this.formFault(rule, value);
    return fault && `in the default of ${subject}: ${fault}`;
  }

  private notationFault(name: string): string | null {
    return this.notations.has(name) ? null : `the notation ${shorten(name)} is not declared`;
  }
}
