import { asText, type XmlError } from "@xmlpipe/core";
import {
  EditTracker,
  extendGap,
  indentUnitBetween,
  Keep,
  OneLineNames,
  trailingIndentOf,
} from "@xmlpipe/filters";
import { type DocumentType, type Receiver, SKIP, type Subtree } from "@xmlpipe/receiver";
import { ORIGIN, Snapshot, type XmlElement } from "@xmlpipe/tree";
import type { Path } from "@xmlpipe/xpath";
import type { EditOptions } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";

/**
 * A TreeFilter whose records are edited and sent back into the stream. Each record is given its indentation, and a
 * way to ask whether it is inside mixed content, so that edits can lay out white space.
 */
export abstract class ChangingFilter extends TreeFilter {
  /** The end of the text since the last tag. `gaps` saves it for each open element, by depth. */
  private gap = "";
  private readonly gaps: string[] = [];
  private tracker!: EditTracker;
  private oneLine!: OneLineNames;
  /**
   * Warnings of ambiguous names, by `{uri}name`. Each is reported only if the user's function changes such an
   * element.
   */
  private readonly ambiguities = new Map<string, XmlError>();

  constructor(next: Receiver, path: Path, options: EditOptions) {
    super(next, path, options, { exact: true });
  }

  /** Called when a selected element is complete, to edit it. */
  protected abstract change(element: XmlElement, locationId: number): void;

  override open(): void {
    this.ambiguities.clear();
    super.open();
    this.tracker = new EditTracker(this, this.layout);
    this.oneLine = new OneLineNames(this.names);
  }

  override startDocument(properties: number): void {
    super.startDocument(properties);
    this.tracker.startDocument(properties);
  }

  override documentType(doctype: DocumentType, locationId: number): void {
    this.tracker.documentType(doctype);
    super.documentType(doctype, locationId);
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    const { tracker } = this;
    tracker.startElement(nameCode, locationId);
    this.oneLine.startElement(nameCode, this.gap);
    this.gaps[tracker.depth] = tracker.depth === 1 ? "" : this.gap;
    this.gap = "";
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.tracker.skippedEntity(locationId);
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.tracker.endElement();
    this.oneLine.endElement();
    this.gap = "";
    super.endElement();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.tracker.characters(asText(text, "the text"), locationId, properties);
    this.gap = extendGap(this.gap, text);
    super.characters(text, locationId, properties);
  }

  override [SKIP](subtree: Subtree): void {
    this.tracker.skip(subtree);
    this.oneLine.skip(subtree, this.gap);
    this.gap = "";
    super[SKIP](subtree);
  }

  protected override foundAmbiguity(warning: XmlError, localName: string, uri: string): void {
    this.ambiguities.set(`{${uri}}${localName}`, warning);
  }

  /**
   * If a name without a prefix may have matched this element by mistake, returns a function to call after the user's
   * function has run. It warns if the element was changed or replaced. Otherwise returns null.
   */
  protected deferAmbiguityWarning(element: XmlElement): ((isReplaced?: boolean) => void) | null {
    const { ambiguities } = this;
    if (ambiguities.size === 0) return null;
    const key = `{${element.uri}}${element.localName}`;
    const warning = ambiguities.get(key);
    if (warning === undefined) return null;
    const before = new Snapshot(element);
    return (isReplaced = false) => {
      if ((isReplaced || before.hasChanged) && ambiguities.delete(key)) {
        this.getPipelineConfiguration().warn(warning);
      }
    };
  }

  protected finished(element: XmlElement, locationId: number): void {
    const { tracker } = this;
    // Only mixed content is checked here. The record finds `xml:space` on its own ancestors.
    const proposal = tracker.propose(Keep.Mixed);
    const move = tracker.options.layout === false ? tracker.proposeMove(Keep.Mixed) : proposal;
    const details = element[ORIGIN]?.details;
    if (details) {
      const { depth } = tracker;
      const indent = trailingIndentOf(this.gaps[depth + 1]);
      details.indent = indent ?? undefined;
      details.unit =
        indentUnitBetween(depth === 1 ? "" : trailingIndentOf(this.gaps[depth]), indent) ?? undefined;
      details.surroundings = {
        isBesideInclusion: (tracker.keep & Keep.Including) !== 0,
        oneLineNames: this.oneLine.names,
        allowLayout: () => tracker.allows(proposal),
        allowMove: () => tracker.allows(move),
        noteChange: () => tracker.apply(proposal),
      };
    }
    this.change(element, locationId);
  }
}
