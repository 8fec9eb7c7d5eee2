import { A_RECORD, type Event, EventRelay } from "@xmlpipe/buffers";
import type { Receiver } from "@xmlpipe/receiver";
import { convert, ObjectMaker, ObjectNames, ORIGIN, runOf, type Value, type XmlElement } from "@xmlpipe/tree";
import type { Path, PathOptions } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import { EventCollector } from "./event-collector";
import type { ObjectConversion, ObjectBuilder } from "./object-builder";
import { collectMatches, elementPathIn, collectorWithLookahead } from "./record-collector";
import { objectBuilder } from "./scoped-builder";

/** A match in compact form. */
export interface ObjectMatch {
  /** The element's name, as an object key. */
  readonly key: string;
  readonly line: number;
  /** Undefined until the match has ended. */
  value?: Value;
}

/** A match whose end tag has not come yet. */
interface OpenMatch {
  readonly builder: ObjectBuilder;
  readonly match: ObjectMatch;
}

/** Sends each event to the builders of all open matches. */
class Broadcaster extends EventRelay {
  constructor(private readonly openMatches: readonly OpenMatch[]) {
    super();
  }

  protected relay(event: Event): void {
    for (const { builder } of this.openMatches) event(builder);
  }
}

/** Delivers each selected element in compact form. */
class ObjectCollector extends EventCollector<ObjectMatch> {
  /** The builder that is reused for every outermost match. */
  private outermostBuilder: ObjectBuilder | null = null;
  private readonly openMatches: OpenMatch[] = [];
  private readonly broadcaster = new Broadcaster(this.openMatches);

  constructor(
    path: Path,
    options: PathOptions,
    private readonly conversion: ObjectConversion,
    deliver: (match: ObjectMatch) => void,
  ) {
    super(path, options, deliver);
  }

  override open(): void {
    this.openMatches.length = 0;
    this.outermostBuilder = null;
    super.open();
  }

  protected startMatch(tag: OpenTag, line: number): ObjectMatch {
    const { openMatches } = this;
    const context = openMatches.at(-1)?.builder.context ?? this.outerContext;
    const builder =
      openMatches.length === 0 ? (this.outermostBuilder ??= this.newBuilder()) : this.newBuilder();
    const match = { key: builder.maker.names.keyOf(tag.name.displayName), line, value: undefined };
    builder.context = context;
    builder.maker.roles = this.textElements;
    openMatches.push({ builder, match });
    this.updateOut();
    tag.sendTo(this.out as Receiver);
    return match;
  }

  protected ended(): void {
    if (this.openMatches.at(-1)?.builder.depth !== 0) return;
    this.openMatches.pop();
    this.updateOut();
  }

  protected isComplete({ value }: ObjectMatch): boolean {
    return value !== undefined;
  }

  private newBuilder(): ObjectBuilder {
    const { conversion, openMatches } = this;
    // Only the innermost match can end.
    const builder = objectBuilder(
      conversion,
      (value) => (openMatches[openMatches.length - 1].match.value = value),
      A_RECORD,
    );
    builder.setPipelineConfiguration(this.getPipelineConfiguration());
    builder.setSystemId(this.getSystemId());
    builder.open();
    return builder;
  }

  private updateOut(): void {
    this.out = this.openMatches.length > 1 ? this.broadcaster : (this.openMatches.at(0)?.builder ?? null);
  }
}

/** Like `collectMatches`, but delivers each element in compact form. */
export function collectObjects(
  path: string,
  deliver: (match: ObjectMatch | string) => void,
  options: PathOptions,
  conversion: ObjectConversion,
): Receiver & { flush(): void } {
  const parsed = elementPathIn(path);
  if (parsed !== null) {
    return collectorWithLookahead(new ObjectCollector(parsed, options, conversion, deliver));
  }
  // The path may select values as well as elements. Only `collectMatches` keeps both in order, so convert its trees.
  const take = (match: XmlElement | string): void => {
    if (typeof match === "string") return deliver(match);
    const run = runOf(match[ORIGIN]?.context);
    const names = new ObjectNames(conversion.options, run.pipe, conversion.onMatch);
    const value = convert(match, new ObjectMaker(names, run), null);
    deliver({ key: names.keyOf(match.name), line: match.line, value });
  };
  return collectMatches(path, take, options);
}
