import { asText, type XmlError } from "@xmlpipe/core";
import { EditTracker, extendGap, indentUnitBetween, Keep, trailingIndentOf } from "@xmlpipe/filters";
import type { DocumentType, Receiver } from "@xmlpipe/receiver";
import { ORIGIN, Snapshot, type XmlElement } from "@xmlpipe/tree";
import type { Path } from "@xmlpipe/xpath";
import type { OpenTag } from "../match/open-tag";
import type { EditOptions } from "../match/path-filter";
import { TreeFilter } from "../match/tree-filter";

/**
 * A TreeFilter whose records are edited and sent back into the stream. Each record is given its indentation, and a
 * way to ask whether it is inside mixed content, so that edits can lay out white space.
 */
export abstract class ChangingFilter extends TreeFilter {
  /** The end of the text since the last tag outside any record. `gaps` saves it for each open element, by depth. */
  private gap = "";
  private readonly gaps: string[] = [];
  private tracker!: EditTracker;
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
    this.tracker.startElement(nameCode, locationId);
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.tracker.foundText(locationId);
    super.skippedEntity(name, locationId);
  }

  override endElement(): void {
    this.tracker.endElement();
    super.endElement();
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.tracker.characters(asText(text, "the text"), locationId, properties);
    if (this.building.length === 0) this.gap = extendGap(this.gap, text);
    super.characters(text, locationId, properties);
  }

  protected override enter(tag: OpenTag, selected: boolean): void {
    const { depth, gaps } = this;
    if (this.building.length > 0) return super.enter(tag, selected);
    gaps[depth] = depth === 1 ? "" : this.gap;
    this.gap = "";
    super.enter(tag, selected);
    const indent = selected ? trailingIndentOf(gaps[depth]) : null;
    const details = indent === null ? null : this.building[0][ORIGIN]?.details;
    if (indent === null || !details) return;
    const outer = depth === 2 ? "" : trailingIndentOf(gaps[depth - 1]);
    details.indent = indent;
    details.unit = indentUnitBetween(outer, indent) ?? undefined;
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
    const details = element[ORIGIN]?.details;
    if (details) {
      details.surroundings = {
        allowLayout: () => tracker.allows(proposal),
        noteChange: () => tracker.apply(proposal),
      };
    }
    this.change(element, locationId);
  }

  protected override leave(): void {
    this.gap = "";
    super.leave();
  }
}
