import { RecordSize } from "@xmlpipe/buffers";
import { detach } from "@xmlpipe/core";
import { BaseReceiver, type Receiver } from "@xmlpipe/receiver";
import {
  type MatchSummary,
  type Need,
  NO_NAME,
  type NodeName,
  parsePath,
  type Path,
  type PathOptions,
  type Selection,
} from "@xmlpipe/xpath";
import { withLookahead } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { PathFilter, type TagReceiver, Unmatched } from "../match/path-filter";

/** A match whose text is being read. */
interface TextMatch {
  text: string;
  readonly depth: number;
  readonly locationId: number;
}

/**
 * Counts what a path selects, and keeps only what `need` asks for, such as the sum or the first text. It builds no
 * tree.
 */
export class Tally extends PathFilter implements MatchSummary {
  count = 0;
  sum = 0;
  name = NO_NAME;
  texts: string[] = [];
  /** The matches whose text is being read, innermost last. */
  private openMatches: TextMatch[] = [];
  /** The same matches and those that have ended inside them, in document order. They wait for the outermost to end. */
  private waiting: TextMatch[] = [];
  /** Whether a text node has begun, and whether that node is being read as a match. */
  private inText = false;
  private readsTextRun = false;
  /**
   * By depth: how many of the open elements have a prefix, where the path has their name without one.
   * `fewestPrefixed` is the lowest such count for any match.
   */
  private readonly prefixedCounts = [0];
  private fewestPrefixed = Infinity;
  private readonly isCount: boolean;
  private readonly wantsFirst: boolean;
  private size!: RecordSize;

  constructor(
    next: Receiver,
    path: Path,
    options: PathOptions,
    private readonly need: Need,
    /** Whether the document node counts as a match. It does in XPath, although no stage can deliver it. */
    private readonly countsDocument = true,
  ) {
    super(next, path, options);
    this.isCount = need === "count";
    this.wantsFirst = need === "name" || need === "string";
  }

  override open(): void {
    this.size = new RecordSize(this, () => "the text that the expression needs");
    this.reset();
    super.open();
  }

  /** Clears the results, for the next document. */
  reset(): void {
    this.count = this.sum = 0;
    this.fewestPrefixed = Infinity;
    this.name = NO_NAME;
    this.texts = [];
    this.openMatches = [];
    this.waiting = [];
    this.inText = this.readsTextRun = false;
  }

  override characters(text: string, locationId: number): void {
    if (this.path.selectsValues && !this.inText && text !== "") {
      this.inText = true;
      this.readsTextRun = this.selects("text") && this.startMatch(NO_NAME, locationId);
    }
    if (this.openMatches.length > 0) this.appendText(text, this.openMatches);
  }

  override comment(text: string, locationId: number): void {
    this.endTextRun();
    if (this.selects("comment")) this.addValueMatch(NO_NAME, text, locationId);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.endTextRun();
    if (this.selects("instruction", target)) {
      this.addValueMatch({ ...NO_NAME, localName: target }, data, locationId);
    }
  }

  override skippedEntity(name: string, locationId: number): void {
    if (this.openMatches.length > 0) this.warnOfSkipped(name, locationId);
    this.endTextRun();
  }

  override endDocument(): void {
    const { matcher, need } = this;
    this.endTextRun();
    if (matcher.documentText !== null && this.countsDocument) {
      this.count++;
      this.sum += matcher.evaluator.numberOf(matcher.documentText);
      this.name = NO_NAME;
      this.texts = [matcher.documentText, ...(need === "texts" ? this.texts : [])];
    }
    matcher.documentText = null;
    super.endDocument();
  }

  protected override bypassTarget(): TagReceiver {
    return this.next;
  }

  protected override unmatched(): Unmatched {
    return this.openMatches.length > 0 ? Unmatched.Read : Unmatched.Dropped;
  }

  protected override neverReadsUnmatched(): boolean {
    return this.isCount;
  }

  protected override nextWantsHeld(): boolean {
    return false;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { depth, path, prefixedCounts } = this;
    this.endTextRun();
    if (this.wantsFirst) {
      const { prefix, localName } = tag.name;
      const isPrefixed =
        prefix !== "" &&
        this.options.strictPaths !== true &&
        (path.expression as Selection).plainNames.has(localName);
      prefixedCounts[depth] = isPrefixed ? prefixedCounts[depth - 1] + 1 : prefixedCounts[depth - 1];
    }
    if (selected && this.isCount) this.count++;
    else if (selected) this.startMatch(tag.name, tag.locationId);
    if (!path.selectsValues) return;
    if (path.selectsNamespaces) {
      for (const { name, text } of this.matcher.selectedNamespaces(tag)) {
        this.addValueMatch(name, text, tag.locationId);
      }
    }
    const indexes = this.matcher.selectedAttributes(tag);
    if (this.isCount) this.count += indexes.length;
    else {
      for (const index of indexes) {
        this.addValueMatch(tag.attributeName(index), tag.attributeValue(index), tag.locationId);
      }
    }
  }

  protected leave(): void {
    this.endTextRun();
    if (this.openMatches.length > 0 && this.openMatches.at(-1)?.depth === this.depth) this.endMatch();
  }

  protected passesContent(): boolean {
    return false;
  }

  /**
   * Counts a match, and returns true if its text must be read. If only the first match is needed, the one with the
   * fewest prefixes wins, as in a tree: for the path `title`, `<title>` wins over an earlier `<dc:title>`.
   */
  private startMatch(name: NodeName, locationId: number): boolean {
    const { depth, need } = this;
    this.count++;
    if (this.isCount) return false;
    if (this.wantsFirst) {
      if (this.prefixedCounts[depth] >= this.fewestPrefixed) return false;
      this.name = name;
      this.fewestPrefixed = this.prefixedCounts[depth];
    }
    if (need === "name") return false;
    const match = { text: "", depth, locationId };
    this.openMatches.push(match);
    this.waiting.push(match);
    return true;
  }

  private appendText(text: string, matches: readonly TextMatch[]): void {
    for (const match of matches) {
      match.text += text;
      this.size.locationId = this.waiting[0].locationId;
      this.size.add(text.length);
    }
  }

  private endMatch(): void {
    this.openMatches.pop();
    if (this.openMatches.length > 0) return;
    for (const { text } of this.waiting.splice(0)) {
      if (this.need === "sum") this.sum += this.matcher.evaluator.numberOf(text);
      else if (this.need === "texts") this.texts.push(detach(text));
      else this.texts[0] = detach(text);
    }
    if (this.need !== "texts") this.size.length = 0;
  }

  /** Adds an attribute, comment or instruction as a match. Its value is not part of the text of the open matches. */
  private addValueMatch(name: NodeName, text: string, locationId: number): void {
    if (!this.startMatch(name, locationId)) return;
    this.appendText(text, this.openMatches.slice(-1));
    this.endMatch();
  }

  private endTextRun(): void {
    if (this.readsTextRun) this.endMatch();
    this.inText = this.readsTextRun = false;
  }
}

/** A receiver that counts what a path selects, and builds nothing. */
export function countMatches(path: string, options: PathOptions = {}): Receiver & { readonly count: number } {
  const tally = new Tally(new BaseReceiver(), parsePath(path, "counting"), options, "count", false);
  const head = withLookahead(tally);
  return head === tally
    ? tally
    : (Object.defineProperty(head, "count", { get: () => tally.count }) as Receiver & { count: number });
}
