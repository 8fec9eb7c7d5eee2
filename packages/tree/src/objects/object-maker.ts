// The rules of the compact form. `toObject` feeds them from a tree and `parseObject` from events, so the two cannot
// differ.
import { declaredPrefix, isWhitespace, setOwn, splitName, saysNil, trimSpace, XSI } from "@xmlpipe/core";
import { Keep, keepByName, keepByXmlSpace, Role, separatesWords, TextElements } from "@xmlpipe/filters";
import type { TypeFacts } from "@xmlpipe/receiver";
import type { RecordRun } from "../context";
import { type At, Loss, Losses } from "./object-losses";
import type { ObjectNames } from "./object-names";
import type { NillableValue } from "./object-options";
import { LayoutRemover } from "./object-order";

export type Value = NillableValue<string | number | boolean>;
type Fields = Record<string, Value | Value[]>;

/**
 * The state of an open element. It is reused for the next element at the same depth, as allocating one for each element
 * would double the garbage.
 */
class Draft {
  name = "";
  key = "";
  uri = "";
  at: At = 0;
  facts: TypeFacts | undefined;
  /** How many losses had been noted when the element started. */
  lossesBefore = 0;
  inner: Draft | null = null;
  object: Fields | null = null;
  /** The element's own text. If it has a `list`, only the text since the last child. */
  text = "";
  /** Under `mixed: "text"`, its text at any depth. */
  allText = "";
  /** The inner XML, if an option asks for that as the value. */
  markup: string | null = null;
  list: Value[] | null = null;
  hasNonSpaceText = false;
  /** Why its white space is content, by the names and `xml:space` of the element and of those around it. */
  keep: Keep = Keep.Nothing;
  /** Whether its own name, a child's name, a reference or CDATA makes it mixed content. */
  isMixed = false;
  hasElements = false;
  hasSeveralElements = false;
  isNil = false;
  /** Whether the element has an attribute other than `xsi:` attributes and namespace declarations. */
  hasData = false;
  losesOrder = false;
  /** The key of the last child element, and its array if it has one. Children of one name mostly come in a row. */
  lastKey = "";
  lastArray: Value[] | null = null;
  /** Under `localNames`, the first name behind each key, and its namespace. */
  uris: Map<string, [name: string, uri: string]> | null = null;

  constructor(readonly outer: Draft | null) {}

  clear(): void {
    this.object = this.markup = this.list = this.lastArray = this.uris = null;
    this.text = this.allText = this.lastKey = "";
    this.hasNonSpaceText = this.hasElements = this.hasSeveralElements = false;
    this.isNil = this.hasData = this.losesOrder = false;
  }
}

/** Builds the compact form from calls to `start`, `attribute`, `text` and `end`. */
export class ObjectMaker {
  /** Whether `attribute` needs the URI. */
  readonly needsUris: boolean;
  /** The roles of the names in the current document. */
  roles: TextElements;
  private draft: Draft | null = null;
  private readonly top = new Draft(null);
  private readonly losses: Losses;
  private readonly layout: LayoutRemover | null;
  private readonly joinsText: boolean;
  /** Whether any option is set that needs the slower `shapedValueOf` at the end of each element. */
  private readonly hasShapingOptions: boolean;

  constructor(
    readonly names: ObjectNames,
    run: RecordRun,
  ) {
    const { localNames, mixed, nil, ordered, trim, typed, xml } = names.options;
    this.needsUris = nil === true || localNames === true;
    this.roles = run.textElements ?? new TextElements();
    this.losses = new Losses(run);
    this.layout = ordered ? new LayoutRemover() : null;
    this.joinsText = mixed === "text";
    this.hasShapingOptions = [
      ordered,
      nil,
      trim,
      typed,
      xml,
      names.pairs.length,
      mixed && mixed !== "parts",
    ].some(Boolean);
  }

  /** The place of the innermost open element. */
  get at(): At | undefined {
    return this.draft?.at;
  }

  start(name: string, uri: string, at: At, facts: TypeFacts | undefined): void {
    const { draft: outer, layout } = this;
    if (layout !== null) {
      if (outer !== null) this.beforeChild(outer);
      layout.start();
    }
    if (outer === null) this.roles.noteRoot(name);
    const role = this.roles.roleOf(uri, name);
    if (outer !== null && (role & Role.Inline) !== 0) outer.isMixed = true;
    const draft = (this.draft = outer === null ? this.top : (outer.inner ??= new Draft(outer)));
    draft.name = name;
    draft.key = this.names.keyOf(name);
    draft.uri = uri;
    draft.at = at;
    draft.facts = facts;
    draft.lossesBefore = this.losses.count;
    const ownKeep = keepByName(Keep.Nothing, role);
    draft.keep = (outer?.keep ?? Keep.Nothing) | ownKeep;
    draft.isMixed = (ownKeep & Keep.Mixed) !== 0;
  }

  /** Whether the current element's white space may be content, and so must be passed to `text`. */
  get keepsSpace(): boolean {
    const { isMixed, keep } = this.draft as Draft;
    return isMixed || keep !== Keep.Nothing;
  }

  /** Whether this white space between the current element's children separates words. */
  separatesWords(space: string): boolean {
    const { isMixed, keep } = this.draft as Draft;
    return separatesWords(space, isMixed ? Keep.Mixed : keep);
  }

  attribute(name: string, uri: string, text: string, facts: TypeFacts | undefined): void {
    const draft = this.draft as Draft;
    const object = (draft.object ??= {});
    const key = this.names.attributeKey(name);
    const value = facts?.convert(text) ?? text;
    if (name === "xml:space") draft.keep = keepByXmlSpace(draft.keep, text);
    if (!this.needsUris) {
      object[key] = value;
      return;
    }
    const [prefix, localName] = splitName(name);
    if (uri !== XSI && (uri !== "" || prefix !== "xsi")) draft.hasData ||= declaredPrefix(name) === null;
    else if (localName === "nil") draft.isNil = saysNil(text);
    // If attributes from two namespaces get the same key, keep both values in an array.
    object[key] = this.checkNameClash(draft, key, name, uri || prefix) ? [object[key], value].flat() : value;
  }

  /** Adds the keys for the current element's namespace declarations, before the keys for its attributes. */
  declare(declarations: Record<string, string>): void {
    const draft = this.draft as Draft;
    draft.object = { ...declarations, ...draft.object };
  }

  /** Whether the current element's value is to be its inner XML. If so, the caller passes that to `markup`. */
  wantsMarkup(isMixed: () => boolean): boolean {
    const { names } = this;
    const draft = this.draft as Draft;
    return (
      names.has("xml", draft) || (names.options.mixed === "xml" && !names.has("ordered", draft) && isMixed())
    );
  }

  /** Sets the current element's inner XML. `textOf` returns the element's text at any depth. */
  markup(xml: string, textOf: () => string): void {
    const draft = this.draft as Draft;
    draft.markup = xml;
    draft.hasNonSpaceText = !isWhitespace(xml);
    if (this.joinsText) draft.allText = textOf();
  }

  text(text: string, isSpace: boolean): void {
    const draft = this.draft as Draft;
    draft.text += text;
    if (!isSpace) draft.hasNonSpaceText ||= !isWhitespace(text);
    if (this.joinsText) draft.allText += text;
  }

  /**
   * Marks the current element as mixed content for a reason that `text` does not show, such as a reference or CDATA.
   */
  markAsMixed(): void {
    (this.draft as Draft).isMixed = true;
  }

  /** Ends the innermost element, and returns its value. */
  end(): Value {
    const draft = this.draft as Draft;
    const { outer } = draft;
    const value = this.hasShapingOptions ? this.shapedValueOf(draft) : this.valueOf(draft, draft.text);
    this.draft = outer;
    draft.clear();
    if (outer !== null) this.addChild(outer, draft, value);
    else if (this.losses.count > 0) this.losses.warn();
    return value;
  }

  private valueOf(draft: Draft, text: Value): Value {
    const { object } = draft;
    if (object === null) return text;
    if (draft.hasElements) {
      const { mixed, ordered } = this.names.options;
      if (!draft.hasNonSpaceText) {
        if (draft.losesOrder && (ordered ?? null) === null) {
          this.losses.note(Loss.Order, draft.name, draft.at);
        }
        if (mixed !== "parts" && this.losesSpace(draft)) {
          this.losses.note(Loss.Space, draft.name, draft.at);
        }
        // The layout between children is no text.
        return object;
      }
      if ((mixed ?? null) === null) this.losses.note(Loss.Mixed, draft.name, draft.at);
    }
    if (text !== "") object["#text"] = text;
    return object;
  }

  /** Whether an object lacks white space that is content. Line breaks count only between the children of a text element. */
  private losesSpace({ hasSeveralElements, isMixed, text }: Draft): boolean {
    return text !== "" && ((isMixed && hasSeveralElements) || this.separatesWords(text));
  }

  private shapedValueOf(draft: Draft): Value {
    const { layout, losses, names } = this;
    const { nil, trim } = names.options;
    const isListed = layout !== null && names.has("ordered", draft);
    if (this.joinsText && draft.hasElements && !isListed) {
      draft.hasNonSpaceText ||= this.separatesWords(draft.text);
    }
    if (draft.list !== null) endList(draft.list, draft.text, trim === true);
    layout?.end(draft.list, draft.hasNonSpaceText || draft.isMixed ? Keep.Mixed : draft.keep);
    if (this.joinsText && draft.outer !== null) draft.outer.allText += draft.allText;
    if (draft.isNil && nil === true) {
      losses.takeFrom(draft.lossesBefore);
      if (draft.hasData || draft.hasNonSpaceText || draft.hasElements) {
        losses.note(Loss.Nil, draft.name, draft.at);
      }
      return null;
    }
    let text = draft.markup ?? draft.text;
    if (this.joinsText && draft.hasElements && draft.hasNonSpaceText && !isListed) {
      losses.takeFrom(draft.lossesBefore);
      const attributes = Object.entries(draft.object ?? {}).filter(([key]) => key.startsWith("@"));
      draft.object = attributes.length > 0 ? Object.fromEntries(attributes) : null;
      draft.hasElements = false;
      text = draft.allText;
    } else if (draft.list !== null) return Object.assign(draft.object ?? {}, { "#children": draft.list });
    else if (draft.markup === null && names.pairs.length > 0) {
      for (const key of names.arraysIn(draft)) {
        if (!Object.hasOwn((draft.object ??= {}), key)) setOwn<Value | Value[]>(draft.object, key, []);
        if (!draft.hasNonSpaceText) text = "";
      }
    }
    if (draft.facts?.hasNoText === true && draft.markup === null && !draft.hasNonSpaceText) {
      draft.object ??= {};
      text = "";
    }
    if (draft.hasElements && !draft.hasNonSpaceText) return this.valueOf(draft, "");
    if (trim === true) text = trimSpace(text);
    return this.valueOf(draft, draft.facts?.convert(text) ?? text);
  }

  private beforeChild(draft: Draft): void {
    const { names } = this;
    if (!draft.hasElements && (names.options.ordered === true || names.has("ordered", draft))) {
      draft.list = [];
    }
    if (draft.list === null || draft.text === "") return;
    draft.list.push(draft.text);
    draft.text = "";
  }

  private addChild(draft: Draft, child: Draft, value: Value): void {
    const { key } = child;
    draft.hasSeveralElements = draft.hasElements;
    draft.hasElements = true;
    // A computed key creates an own property, even if it is `__proto__`.
    if (draft.list !== null) {
      draft.list.push({ [key]: value });
      return;
    }
    if (this.needsUris) this.checkNameClash(draft, key, child.name, child.uri || splitName(child.name)[0]);
    const isInRow = draft.lastKey === key;
    if (isInRow && draft.lastArray !== null) {
      draft.lastArray.push(value);
      return;
    }
    const object = (draft.object ??= {});
    draft.lastKey = key;
    if (Object.hasOwn(object, key)) {
      const earlier = object[key];
      draft.losesOrder ||= !isInRow;
      if (Array.isArray(earlier)) {
        draft.lastArray = earlier;
        earlier.push(value);
        return;
      }
      draft.lastArray = [earlier, value];
    } else {
      const isArray =
        this.names.isArray(draft, child) ||
        draft.facts?.repeats(child.uri, splitName(child.name)[1]) === true;
      draft.lastArray = isArray ? [value] : null;
    }
    setOwn<Value | Value[]>(object, key, draft.lastArray ?? value);
  }

  /** Under `localNames`, returns true and notes a loss if a name from another namespace already has this key. */
  private checkNameClash(draft: Draft, key: string, name: string, uri: string): boolean {
    if (this.names.options.localNames !== true) return false;
    const earlier = (draft.uris ??= new Map<string, [string, string]>()).get(key);
    if (earlier === undefined) draft.uris.set(key, [name, uri]);
    if (earlier === undefined || earlier[1] === uri) return false;
    // Both names may be written alike. Then the warning shows their URIs.
    const names = earlier[0] === name ? [`{${earlier[1]}}${name}`, `{${uri}}${name}`] : [earlier[0], name];
    this.losses.note(Loss.Names, draft.name, draft.at, names);
    return true;
  }
}

/**
 * Adds the last text to a list, and trims both ends of the list if asked. Spaces beside a child stay, since they
 * separate words.
 */
function endList(list: Value[], last: string, trims: boolean): void {
  if (trims) last = trimSpace(last, "end");
  if (last !== "") list.push(last);
  const [first] = list;
  if (!trims || typeof first !== "string") return;
  if (isWhitespace(first)) list.shift();
  else list[0] = trimSpace(first, "start");
}
