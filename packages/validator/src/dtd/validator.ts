import {
  checkOptions,
  declarationName,
  errorAt,
  FUNCTION,
  isWhitespace,
  shorten,
  XML_NAMESPACE,
  type XmlError,
} from "@xmlpipe/core";
import {
  DECLARES_XML,
  type DocumentType,
  DTD_SO_FAR,
  type DtdFacts,
  dtdFactsOf,
  type DtdFollower,
  INTERNAL,
  isCharacterSpace,
  NORMALIZED,
  type PipelineConfiguration,
  ProxyReceiver,
  type Receiver,
  ReceiverOptions,
  SKIPPED_REFERENCES,
  skippedReferencesIn,
  type Stage,
  warningOfUnknownOptions,
} from "@xmlpipe/receiver";
import { ContentCursor } from "../content/cursor";
import { ModelLimitError } from "../content/model";
import { Reporter } from "../report/reporter";
import { quoted } from "../report/wording";
import { type AttributeRule, ElementRule, Grammar } from "./grammar";
import { IdTable } from "./ids";

const { DEFAULTED_ATTRIBUTE, STANDALONE, USE_CDATA, WHITESPACE } = ReceiverOptions;

/** How to validate by a DTD. */
export interface DtdOptions {
  /** Called with each validation error, and the run continues. Default: the first error is thrown. */
  readonly onError?: (fault: XmlError) => void;
}

const DTD_OPTIONS = { onError: FUNCTION };
const UNDECLARED = /* @__PURE__ */ new ElementRule("");
const NOT_STANDALONE = "the document says that it is standalone, but an external declaration";

/** An open element. */
class DtdFrame {
  rule = UNDECLARED;
  locationId = 0;
  /** Whether an error has been reported for its text, or for any content of an EMPTY element. */
  hasFault = false;
  readonly cursor = new ContentCursor<ElementRule, ElementRule>();
}

/** Checks a document against its own DTD, and passes all events on as they are. */
export class DtdValidator extends ProxyReceiver {
  private reporter!: Reporter;

  private ids!: IdTable;
  /** Null while there is nothing to validate by. */
  private grammar: Grammar | null = null;
  private rootName: string | null = null;
  private isStandalone = false;
  /** By name code. */
  private rules: (ElementRule | undefined)[] = [];
  private readonly frames = [new DtdFrame()];
  private depth = 0;
  /** The required attributes that the current tag has. */
  private readonly present: string[] = [];
  private declaresXml = false;
  private facts: DtdFacts | undefined;
  /** Whether a part of the document is missing, so that any other message could be wrong. */
  private isIncomplete = false;

  constructor(
    next: Receiver,
    private readonly options: DtdOptions,
  ) {
    super(next);
  }

  override setPipelineConfiguration(pipe: PipelineConfiguration): void {
    this.reporter = new Reporter(this, this.options.onError ?? undefined);
    this.ids = new IdTable(this.reporter);
    pipe[INTERNAL].validatesDtd = true;
    this.depth = 0;
    this.grammar = this.rootName = null;
    super.setPipelineConfiguration(pipe);
  }

  override startDocument(properties: number): void {
    this.isStandalone = (properties & STANDALONE) !== 0;
    this.grammar = this.rootName = null;
    this.isIncomplete = false;
    this.facts = undefined;
    this.next.startDocument(properties);
  }

  override [DTD_SO_FAR](doctype: DocumentType, locationId: number, hasSubset: boolean): void {
    (this.next as DtdFollower)[DTD_SO_FAR]?.(doctype, locationId, hasSubset);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    const facts = (this.facts = dtdFactsOf(doctype.declarations));
    const places = new Map(doctype.declarations.map((item, i) => [item, facts?.places[i]]));
    for (const fault of facts?.faults ?? []) this.reporter.report(fault.locationId, fault.reason);
    if (facts?.unread) this.reportUnread(facts.unread.systemId, facts.unread.locationId);
    if (facts === undefined && doctype.declarations.length === 0) this.reportMissingDeclarations(locationId);
    this.rootName = doctype.name;
    this.rules = [];
    this.grammar = this.isIncomplete ? null : new Grammar(facts?.namespaces === true);
    try {
      this.grammar?.read(
        doctype.declarations,
        (item) => places.get(item)?.isExternal === true,
        (item, fault) => this.reporter.report(places.get(item)?.locate() ?? locationId, fault),
      );
    } catch (error) {
      throw error instanceof ModelLimitError
        ? errorAt(this, locationId, "limit-exceeded", error.message)
        : error;
    }

    this.next.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const rule =
      this.grammar === null
        ? UNDECLARED
        : (this.rules[nameCode] ??=
            this.grammar.elements.get(this.names.getDisplayName(nameCode)) ?? UNDECLARED);
    const hasReported =
      this.depth === 0 ? this.checkRoot(nameCode, locationId) : this.checkChild(rule, nameCode, locationId);
    if (rule.content === "undeclared" && this.grammar !== null && !hasReported) {
      this.reporter.report(
        locationId,
        `the DTD does not declare <${shorten(this.names.getDisplayName(nameCode))}>`,
      );
    }
    this.reporter.enter(nameCode);
    const frame = (this.frames[++this.depth] ??= new DtdFrame());
    frame.rule = rule;
    frame.locationId = locationId;
    frame.hasFault = false;
    this.declaresXml = (properties & DECLARES_XML) !== 0;
    if (rule.model !== null) frame.cursor.reset(rule.model.start);
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override namespace(namespaceCode: number, properties: number): void {
    const name = declarationName(this.names.getPrefixFromNamespaceCode(namespaceCode));
    this.checkAttribute(
      name,
      this.names.getURIFromNamespaceCode(namespaceCode),
      this.frames[this.depth].locationId,
      properties,
    );
    this.next.namespace(namespaceCode, properties);
  }

  override attribute(
    nameCode: number,
    typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    this.checkAttribute(this.names.getDisplayName(nameCode), value, locationId, properties);
    this.next.attribute(nameCode, typeCode, value, locationId, properties);
  }

  override startContent(): void {
    const { present } = this;
    const { rule, locationId } = this.frames[this.depth];
    if (this.declaresXml) this.checkAttribute("xmlns:xml", XML_NAMESPACE, locationId, 0);

    if (present.length < rule.required.length && rule.content !== "undeclared") {
      const given = new Set(present);
      for (const name of rule.required) {
        if (!given.has(name)) {
          this.reporter.report(locationId, `the attribute ${shorten(name)} is required, but missing`, {
            expected: [`@${name}`],
          });
        }
      }
    }
    if (present.length > 0) present.length = 0;

    this.next.startContent();
  }

  override characters(text: string, locationId: number, properties: number): void {
    const frame = this.frames[this.depth];
    if (frame.rule.content === "elements") {
      const fault = frame.hasFault ? null : this.textFault(frame.rule, text, properties);
      frame.hasFault ||= fault !== null;
      if (fault !== null) this.reporter.report(locationId, fault);
    } else if (text !== "" || (properties & USE_CDATA) !== 0) this.checkNotEmpty("text", locationId);
    this.next.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.checkNotEmpty("a comment", locationId);
    this.next.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.checkNotEmpty("an instruction", locationId);
    this.next.processingInstruction(target, data, locationId, properties);
  }

  override startEntity(name: string, locationId: number): void {
    this.checkNotEmpty("a reference", locationId);
    super.startEntity(name, locationId);
  }

  override skippedEntity(name: string, locationId: number): void {
    const systemId = this.facts?.entities.get(name)?.systemId ?? null;
    if (systemId !== null) this.reportUnread(systemId, locationId);
    else this.reportUndeclared(name, locationId);
    this.next.skippedEntity(name, locationId);
  }

  override endElement(): void {
    const { cursor, locationId, rule } = this.frames[this.depth];
    const mismatch = rule.model === null || this.isIncomplete ? null : cursor.mismatchAtEnd();
    if (mismatch !== null) this.reporter.report(locationId, mismatch.fault, { expected: mismatch.expected });
    this.reporter.leave();
    if (--this.depth === 0) this.ids.finish();
    this.next.endElement();
  }

  private reportMissingDeclarations(locationId: number): void {
    this.isIncomplete = true;
    const cause = "its DOCTYPE came without declarations, as it does from a DOM";
    this.reporter.report(
      locationId,
      `the document cannot be validated, because ${cause}; validate the XML text instead`,
      { path: "" },
    );
  }

  private reportUnread(systemId: string, locationId: number): void {
    if (this.isIncomplete) return;
    this.isIncomplete = true;
    const fault = `the document cannot be validated, because ${shorten(systemId)} was not read`;
    this.reporter.report(locationId, fault, {
      path: "",
      remedies: [{ option: "resolveEntity", lead: "to read it," }],
    });
  }

  /** Without the parser's `DtdFacts`, an undeclared entity looks like an unread one, so nothing is reported. */
  private reportUndeclared(name: string | undefined, locationId: number): void {
    if (this.isIncomplete || this.facts === undefined) return;
    this.reporter.report(
      locationId,
      `${name === undefined ? "an entity in this tag" : `the entity &${shorten(name)};`} is not declared`,
    );
  }

  /** Returns true if the element is not allowed here, as `checkChild` does. */
  private checkRoot(nameCode: number, locationId: number): boolean {
    const { rootName } = this;
    const name = this.names.getDisplayName(nameCode);
    if (rootName === name) return false;
    const fault =
      rootName === null
        ? "the document has no DOCTYPE to validate against"
        : `found <${shorten(name)}>, but the DOCTYPE says that the root is <${shorten(rootName)}>`;
    this.reporter.report(locationId, fault);
    return true;
  }

  private checkChild(rule: ElementRule, nameCode: number, locationId: number): boolean {
    const parent = this.frames[this.depth];
    if (
      parent.rule.content === "ANY" ||
      (parent.rule.model !== null && parent.cursor.accept(rule) !== null)
    ) {
      return false;
    }
    const shown = shorten(this.names.getDisplayName(nameCode));
    if (parent.rule.model === null) this.checkNotEmpty(`<${shown}>`, locationId);
    else {
      parent.cursor.skip(rule, shown, ({ fault, expected }) =>
        this.reporter.report(locationId, fault, { expected }),
      );
    }
    return true;
  }

  private checkNotEmpty(what: string, locationId: number): void {
    const frame = this.frames[this.depth];
    if (frame.rule.content !== "EMPTY" || frame.hasFault) return;
    frame.hasFault = true;
    this.reporter.report(locationId, `found ${what}, but the element must be empty`);
  }

  private textFault({ isExternal }: ElementRule, text: string, properties: number): string | null {
    if ((properties & WHITESPACE) === 0 && !isWhitespace(text)) {
      return `found the text ${quoted(text.trim())}, but only elements are allowed here`;
    }
    if ((properties & USE_CDATA) !== 0) return "found a CDATA section, but only elements are allowed here";
    if (isCharacterSpace(properties)) {
      return "found a character reference, but only elements are allowed here";
    }
    return this.isStandalone && isExternal ? `${NOT_STANDALONE} makes this white space ignorable` : null;
  }

  private checkAttribute(name: string, value: string, locationId: number, properties: number): void {
    if ((properties & SKIPPED_REFERENCES) !== 0) {
      this.reportUndeclared(
        skippedReferencesIn(this.getPipelineConfiguration(), value, locationId, properties)?.[1],
        locationId,
      );
    }
    const { rule: owner } = this.frames[this.depth];
    if (owner.content === "undeclared") return;
    const rule = owner.attributes.get(name);
    if (rule === undefined) {
      return this.reporter.report(
        locationId,
        `the DTD does not declare the attribute ${shorten(name)} for this element`,
      );
    }
    if (rule.mode === "#REQUIRED") this.present.push(name);
    const fault = this.valueFault(rule, value, locationId, properties);
    if (fault !== null) {
      this.reporter.report(locationId, fault, {
        path: `${this.reporter.currentPath}/@${shorten(name)}`,
        value,
      });
    }
  }

  private valueFault(
    rule: AttributeRule,
    value: string,
    locationId: number,
    properties: number,
  ): string | null {
    const isDefault = (properties & DEFAULTED_ATTRIBUTE) !== 0;
    const grammar = this.grammar as Grammar;
    const { name, type } = rule;
    if (this.isStandalone && rule.isExternal) {
      if (isDefault) return `${NOT_STANDALONE} supplies this value`;
      if ((properties & NORMALIZED) !== 0) {
        return `${NOT_STANDALONE} changes the spaces in this value`;
      }
    }
    if (rule.mode === "#FIXED" && value !== rule.value) {
      return `found ${quoted(value)}, but the value is fixed as ${quoted(rule.value ?? "")}`;
    }
    const fault = grammar.formFault(rule, value);
    // A faulty default has been reported where it is declared.
    if (fault !== null) return isDefault ? null : fault;
    if (type === "ID") this.ids.add(value, locationId, `/@${name}`);
    else if (type.startsWith("IDREF")) {
      for (const id of value.split(" ")) this.ids.refer(id, locationId, `/@${name}`);
    }
    const unknown = type.startsWith("ENTIT")
      ? value.split(" ").find((entity) => !grammar.unparsedEntities.has(entity))
      : undefined;
    return unknown === undefined ? null : `the DTD declares no unparsed entity ${quoted(unknown)}`;
  }
}

/**
 * Checks each document against its own DTD. Its external parts come from the parse option `resolveEntity`.
 *
 * If one of them is not read, the document cannot be validated, and that is the only fault that is reported. Events
 * from a DOM have no declarations, and cannot be validated either.
 */
export function validateDtd(options: DtdOptions = {}): Stage {
  checkOptions(options, DTD_OPTIONS);
  return warningOfUnknownOptions(
    (next) => new DtdValidator(next, options),
    options,
    DTD_OPTIONS,
    "validateDtd",
  );
}
