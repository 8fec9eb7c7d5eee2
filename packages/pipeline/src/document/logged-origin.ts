import { Declarations } from "@xmlpipe/buffers";
import { type ElementText, SKIPPED_REFERENCES } from "@xmlpipe/receiver";
import {
  type Context,
  Details,
  type MarkedText,
  type MarkupNode,
  type Origin,
  type Span,
  withDetails,
  type XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";
import { Entry, type EventLog, type LoggedMarkup } from "./event-log";
import { elementTextOf } from "./logged-models";

/** How a `Plan` has shortened the lists of children, by putting one stand-in for each unchanged stretch. */
export interface Shortening {
  /** For the index of the first element of each unchanged stretch, that of the last. A stretch counts as one child. */
  readonly stretches: ReadonlyMap<number, number>;
  /** The node that is sent in an element's place. */
  readonly standIns: ReadonlyMap<XmlNode, XmlNode>;
}

/** The details of an element, read from the log. Those of its content are read only when they are asked for. */
export class LoggedDetails extends Details {
  #content: { texts: MarkedText[]; locations: Map<MarkupNode, number> | null } | null = null;

  constructor(
    private readonly log: EventLog,
    private readonly start: number,
    private readonly shortening: Shortening | null = null,
  ) {
    super(log.code(start), -1, log.location(start), log.properties(start));
    this.hasOnlyPlainText = !log.hasMarkedText(start);
    for (let i = start + 1; log.isTagPart(i); i++) {
      const [code, properties] = [log.code(i), log.properties(i)];
      if (log.kind(i) === Entry.Namespace) {
        (this.declarations ??= new Declarations()).take(log.names, code, properties);
      } else {
        (this.attributes ??= []).push({
          name: log.names.getDisplayName(code),
          nameCode: code,
          typeCode: log.typeCode(i),
          value: log.values[i] as string,
          locationId: log.location(i),
          properties: properties & ~SKIPPED_REFERENCES,
          parts: log.valueParts.get(i) ?? null,
        });
      }
    }
  }

  override markedTexts(): readonly MarkedText[] {
    return (this.#content ??= this.readContent()).texts;
  }

  override locationOf(node: MarkupNode): number | undefined {
    return (this.#content ??= this.readContent()).locations?.get(node);
  }

  private readContent(): { texts: MarkedText[]; locations: Map<MarkupNode, number> | null } {
    const { log, shortening } = this;
    const texts: MarkedText[] = [];
    let locations: Map<MarkupNode, number> | null = null;
    let count = 0;
    let previous: XmlNode | undefined;
    let text = "";
    let spans: Span[] = [];
    const endRun = (next?: XmlNode): void => {
      if (spans.length > 0) texts.push({ index: count, text, spans, previous, next });
      if (text !== "") count++;
      count++;
      previous = next;
      text = "";
      spans = [];
    };
    for (let i = this.start + 1; log.kind(i) !== Entry.End; i++) {
      const kind = log.kind(i);
      const value = log.values[i];
      if (kind === Entry.Start) {
        endRun(shortening?.standIns.get(value as XmlElement) ?? (value as XmlElement));
        i = log.endOf(shortening?.stretches.get(i) ?? i);
      } else if (kind === Entry.Markup) {
        const { node } = value as LoggedMarkup;
        (locations ??= new Map()).set(node, log.location(i));
        endRun(node);
      } else if (
        kind === Entry.Text ||
        kind === Entry.MoreText ||
        kind === Entry.EntityStart ||
        kind === Entry.EntityEnd
      ) {
        if (kind === Entry.Text) text = value as string;
        const start = spans.at(-1)?.end ?? 0;
        const entity =
          kind === Entry.EntityStart ? (value as string) : kind === Entry.EntityEnd ? null : undefined;
        spans.push({
          start,
          end: start + log.code(i),
          locationId: log.location(i),
          properties: log.properties(i),
          entity,
        });
      }
    }
    endRun();
    return { texts, locations };
  }
}

/** What many elements of a document have in common. */
export interface SharedOrigin {
  readonly origin: Origin;
  readonly log: EventLog;
}

/** The origin of an element of an XmlDocument. Each element has one, so it holds only the element's place in the log. */
export class LoggedOrigin implements Origin {
  constructor(
    private readonly shared: SharedOrigin,
    private readonly start: number,
  ) {}

  get context(): Context | null {
    return this.shared.origin.context;
  }

  get prefix(): string {
    return this.shared.origin.prefix;
  }

  get plain(): boolean {
    return this.shared.origin.plain;
  }

  get texts(): readonly MarkedText[] | undefined {
    return this.shared.origin.texts;
  }

  get details(): Details {
    return new LoggedDetails(this.shared.log, this.start);
  }

  withTexts(texts: readonly MarkedText[]): Origin {
    const { origin, log } = this.shared;
    return new LoggedOrigin({ origin: { ...origin, texts }, log }, this.start);
  }

  sourceText(): ElementText | undefined {
    return elementTextOf(this.shared.log, this.start);
  }

  forClone(): Origin {
    const { origin, log } = this.shared;
    const logged = this.details;
    const details = new Details(logged.nameCode, logged.typeCode, logged.locationId, logged.properties);
    details.attributes = logged.attributes;
    details.declarations = logged.declarations;
    details.hasOnlyPlainText = logged.hasOnlyPlainText;
    // The neighbours of a run are nodes of the document, which the clone must not keep.
    details.texts = logged.markedTexts()?.map(({ index, text, spans }) => ({ index, text, spans })) ?? null;
    return new ClonedOrigin(withDetails(origin, details), this.sourceText(), log.identity, this.start);
  }

  /** The index of the element's start tag in a log, or -1 if it is from another document. */
  startIn(log: EventLog): number {
    return log === this.shared.log ? this.start : -1;
  }
}

/** The origin of a clone of such an element. It has copies of what the log says, so that the document can be freed. */
export class ClonedOrigin implements Origin {
  readonly context: Context | null;
  readonly prefix: string;
  readonly plain: boolean;
  readonly details: Details | null;
  readonly texts: readonly MarkedText[] | undefined;

  constructor(
    { context, prefix, plain, details, texts }: Origin,
    private readonly text: ElementText | undefined,
    private readonly logIdentity: object,
    private readonly start: number,
  ) {
    this.context = context;
    this.prefix = prefix;
    this.plain = plain;
    this.details = details;
    this.texts = texts;
  }

  withTexts(texts: readonly MarkedText[]): Origin {
    return new ClonedOrigin(
      { ...withDetails(this, this.details), texts },
      this.text,
      this.logIdentity,
      this.start,
    );
  }

  sourceText(): ElementText | undefined {
    return this.text;
  }

  /** The index of the original's start tag in a log, or -1 if it is from another document. */
  startIn(log: EventLog): number {
    return log.identity === this.logIdentity ? this.start : -1;
  }
}
