import { A_RECORD, type Event, EventRelay } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";
import { convert, ObjectMaker, ObjectNames, ORIGIN, runOf, type Value, type XmlElement } from "@xmlpipe/tree";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { EventCollector } from "./event-collector";
import type { Conversion, ObjectBuilder } from "./object-builder";
import { collectMatches, elementPathIn, withFront } from "./record-collector";
import { objectBuilder } from "./scoped-builder";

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

/** Hands over the compact form of each element that a path selects. */
class ObjectCollector extends EventCollector<ObjectMatch> {
  /** The builder of the last outermost match, which serves the next too. */
  private spare: ObjectBuilder | null = null;
  private readonly works: Work[] = [];
  private readonly spreader = new Spreader(this.works);

  constructor(
    path: Path,
    options: PathOptions,
    private readonly conversion: Conversion,
    deliver: (match: ObjectMatch) => void,
  ) {
    super(path, options, deliver);
  }

  override open(): void {
    this.works.length = 0;
    this.spare = null;
    super.open();
  }

  protected startMatch(tag: OpenTag, line: number): ObjectMatch {
    const { works } = this;
    const context = works.at(-1)?.builder.context ?? this.outerContext;
    const builder = works.length === 0 ? (this.spare ??= this.newBuilder()) : this.newBuilder();
    const match = { key: builder.maker.names.keyOf(tag.name.displayName), line, value: undefined };
    builder.context = context;
    builder.maker.roles = this.textElements;
    works.push({ builder, match });
    this.aim();
    tag.sendTo(this.out as Receiver);
    return match;
  }

  protected ended(): void {
    if (this.works.at(-1)?.builder.depth !== 0) return;
    this.works.pop();
    this.aim();
  }

  protected isComplete({ value }: ObjectMatch): boolean {
    return value !== undefined;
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
  const parsed = elementPathIn(path);
  if (parsed !== null) return withFront(new ObjectCollector(parsed, options, conversion, deliver));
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
