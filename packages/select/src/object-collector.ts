import { locate } from "@xmlpipe/errors";
import { type Event, EventRelay } from "@xmlpipe/gathering";
import { parseStreamExpression, parsePath, type Path, type PathOptions } from "@xmlpipe/path";
import { BaseReceiver, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import {
  type Context,
  convert,
  ObjectMaker,
  ObjectNames,
  runOf,
  ORIGIN,
  type Value,
  type XmlElement,
} from "@xmlpipe/tree";
import type { Conversion, ObjectBuilder } from "./object-builder";
import type { OpenTag } from "./open-tag";
import { type Onward, PathFilter } from "./path-filter";
import { A_RECORD } from "./record-size";
import { objectBuilder } from "./scoped-builder";
import { collectMatches, withFront } from "./record-collector";

/** A match in compact form. */
export interface ObjectMatch {
  /** Its name, as a key. */
  readonly key: string;
  readonly line: number;
  /** Undefined until it has ended. */
  value?: Value;
}

/** A match that is open. */
interface Work {
  readonly builder: ObjectBuilder;
  readonly match: ObjectMatch;
}

/** Sends each event to the builders of all open matches. */
class Spreader extends EventRelay {
  constructor(private readonly works: readonly Work[]) {
    super();
  }

  protected relay(event: Event): void {
    for (const { builder } of this.works) event(builder);
  }
}

/** Hands over the compact form of each element that a path selects, in document order, and builds no tree. */
class ObjectCollector extends PathFilter {
  /** The namespaces in scope at each depth outside any match. */
  private readonly contexts: Context[] = [];
  /** The builder of the last outermost match, which serves the next too. */
  private spare: ObjectBuilder | null = null;
  private readonly works: Work[] = [];
  private readonly spreader = new Spreader(this.works);
  /** Where the events within a match go. */
  private out: Receiver | null = null;
  private waiting: ObjectMatch[] = [];

  constructor(
    path: Path,
    options: PathOptions,
    private readonly conversion: Conversion,
    private readonly deliver: (match: ObjectMatch) => void,
  ) {
    super(new BaseReceiver(), path, options);
  }

  override open(): void {
    const pipe = this.getPipelineConfiguration();
    this.contexts[0] = { declarations: null, outer: null, run: { options: {}, pipe } };
    this.works.length = 0;
    this.out = this.spare = null;
    this.waiting = [];
    super.open();
  }

  override startDocument(properties: number): void {
    const xml11 = (properties & ReceiverOptions.XML_1_1) !== 0;
    const run = { ...this.contexts[0].run, systemId: this.getSystemId(), xml11 };
    this.contexts[0] = { declarations: null, outer: null, run };
    super.startDocument(properties);
  }

  /** Hands over what is complete. After a failure, that leaves out the matches that are still open. */
  flush(): void {
    for (const match of this.waiting.splice(0)) if (match.value !== undefined) this.deliver(match);
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.out?.characters(text, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.out?.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.out?.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.out?.skippedEntity(name, locationId);
  }

  protected override onward(): Onward | null {
    return this.out;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    if (selected) this.startMatch(tag);
    if (this.out !== null) return tag.sendTo(this.out);
    const outer = this.contexts[this.depth - 1];
    this.contexts[this.depth] = tag.declares
      ? { declarations: new Map(tag.namespaces), outer, run: outer.run }
      : outer;
  }

  protected leave(): void {
    this.out?.endElement();
    if (this.works.at(-1)?.builder.depth !== 0) return;
    this.works.pop();
    this.aim();
    if (this.out === null) this.flush();
  }

  protected passesContent(): boolean {
    return false;
  }

  private startMatch({ name, locationId }: OpenTag): void {
    const { works } = this;
    const context = works.at(-1)?.builder.context ?? this.contexts[this.depth - 1];
    const builder = works.length === 0 ? (this.spare ??= this.newBuilder()) : this.newBuilder();
    const { line } = locate(this.getPipelineConfiguration().getLocationProvider(), locationId);
    const match = { key: builder.maker.names.keyOf(name.displayName), line, value: undefined };
    builder.context = context;
    this.waiting.push(match);
    works.push({ builder, match });
    this.aim();
  }

  private newBuilder(): ObjectBuilder {
    const { conversion, works } = this;
    // Only the innermost match can end.
    const builder = objectBuilder(
      conversion,
      (value) => (works[works.length - 1].match.value = value),
      A_RECORD,
    );
    builder.setPipelineConfiguration(this.getPipelineConfiguration());
    builder.setSystemId(this.getSystemId());
    builder.open();
    return builder;
  }

  private aim(): void {
    this.out = this.works.length > 1 ? this.spreader : (this.works.at(0)?.builder ?? null);
  }
}

/** `collectMatches`, with each element in compact form. */
export function collectObjects(
  path: string,
  deliver: (match: ObjectMatch | string) => void,
  options: PathOptions,
  conversion: Conversion,
): Receiver & { flush(): void } {
  const parsed =
    parseStreamExpression(path).expression.kind === "path" ? parsePath(path, "collectMatches") : null;
  if (parsed?.selectsValues === false) {
    return withFront(new ObjectCollector(parsed, options, conversion, deliver));
  }
  // Where values come between the elements, the receiver for trees knows their order.
  const take = (match: XmlElement | string): void => {
    if (typeof match === "string") return deliver(match);
    const run = runOf(match[ORIGIN]?.context);
    const names = new ObjectNames(conversion.options, run.pipe, conversion.onMatch);
    const value = convert(match, new ObjectMaker(names, run), null);
    deliver({ key: names.keyOf(match.name), line: match.line, value });
  };
  return collectMatches(path, take, options);
}
