import { XmlError } from "@xmlpipe/core";
import { editStartTags, type StartTag } from "@xmlpipe/filters";
import type { Receiver, Stage } from "@xmlpipe/receiver";
import { parseEditPath, type Path } from "@xmlpipe/xpath";
import { editingStage } from "../match/lookahead";
import type { OpenTag } from "../match/open-tag";
import { type EditOptions, PathFilter, type TagReceiver } from "../match/path-filter";
import { lastStep } from "./set-value";

/** What a path has selected in the start tag that is being sent. */
interface Selection {
  isElement: boolean;
  attributes: readonly number[];
}

const NONE: readonly number[] = [];

/** Passes every event on, and tells the stage behind it what is selected. */
class Selector extends PathFilter {
  constructor(
    next: Receiver,
    path: Path,
    options: EditOptions,
    private readonly selection: Selection,
  ) {
    super(next, path, options);
  }

  protected override bypassTarget(): TagReceiver {
    return this.next;
  }

  protected enter(tag: OpenTag, selected: boolean): void {
    const { selection } = this;
    selection.isElement = selected;
    selection.attributes = this.path.selectsValues ? this.matcher.selectedAttributes(tag) : NONE;
    tag.sendTo(this.next);
    selection.isElement = false;
    selection.attributes = NONE;
  }

  protected leave(): void {
    this.next.endElement();
  }

  protected passesContent(): boolean {
    return true;
  }
}

/** Renames the elements and attributes that a path selects. The name is as for `StartTag.rename`. */
export function renameMatches(path: string, name: string, options: EditOptions): Stage {
  const parsed = parseEditPath(path, "--rename");
  if (parsed.starts.some((start) => ["text", "comment", "instruction"].includes(lastStep(start).type))) {
    throw new XmlError(
      "bad-path",
      `only elements and attributes can be renamed, and ${path} selects other nodes`,
    );
  }
  return editingStage((next) => {
    const selection: Selection = { isElement: false, attributes: NONE };
    const rename = (tag: StartTag): void => {
      if (selection.isElement) tag.rename(name);
      for (const index of selection.attributes) tag.renameAttribute(index, name);
    };
    return new Selector(editStartTags(rename)(next), parsed, options, selection);
  });
}
