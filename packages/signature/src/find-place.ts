// Finds where a new signature goes, in one pass that builds no tree.
import { declarationName, errorAt, shorten, XmlError, DSIG } from "@xmlpipe/core";
import { BaseReceiver, chain } from "@xmlpipe/receiver";
import { markMatches } from "@xmlpipe/select";
import { parseElementPath } from "@xmlpipe/xpath";
import { Gate } from "./gate";
import { idErrorMessage, idsOf, selectionOf } from "./ids";
import type { Input } from "./input";

/** Where a signature goes. */
export interface Place {
  /** The URI of the reference to the target. */
  readonly uri: string;
  /** The location id of the target, or of the child that the signature follows if `isAfterChild`. */
  readonly locationId: number;
  readonly isAfterChild: boolean;
  /** The ids that the document's other signatures refer to. They must stay unique. */
  readonly referencedIds: ReadonlySet<string | null>;
}

/** Finds the only element that `target` selects, and its only child that `after` selects. Either path may be null. */
export function findPlace(input: Input, target: string | null, after: string | null): Place {
  const finder = new PlaceFinder(target, after);
  const stages = [markMatches(parseElementPath(target ?? "/*", "the option target"), finder.targets)];
  if (after !== null) stages.push(markMatches(parseElementPath(after, "the option after"), finder.children));
  input.sendTo(chain(stages, finder));
  return finder.place();
}

class PlaceFinder extends Gate {
  /** The location ids of the elements that the two paths select. Each is added before its start tag comes. */
  readonly targets = new Set<number>();
  readonly children = new Set<number>();
  private target: { uri: string; locationId: number } | null = null;
  private childLocation: number | null = null;
  /** The target's depth while it is open. */
  private targetDepth = Infinity;
  /** The ids of each open element. */
  private readonly openIds: string[][] = [];
  /** The ids of the target and its ancestors. */
  private enclosingIds = new Set<string>();
  /** The location id of each existing Reference, by the id that it signs. The key null means the whole document. */
  private readonly references = new Map<string | null, number>();

  constructor(
    private readonly targetPath: string | null,
    private readonly afterPath: string | null,
  ) {
    super(new BaseReceiver());
  }

  /** The result, once the document has ended. */
  place(): Place {
    const { target, childLocation, afterPath } = this;
    if (target === null) {
      throw new XmlError("bad-option", `${describe("target", this.targetPath)} selects no element`);
    }
    if (afterPath !== null && childLocation === null) {
      throw errorAt(
        this,
        target.locationId,
        "bad-option",
        `${describe("after", afterPath)} selects no child of the target`,
      );
    }
    for (const [id, locationId] of this.references) {
      if (id !== null && !this.enclosingIds.has(id)) continue;
      const fault =
        "the new signature goes inside what this Reference signs, which may then no longer verify; sign inner elements first";
      this.getPipelineConfiguration().warn(errorAt(this, locationId, "broken-signature", fault));
    }
    return {
      uri: target.uri,
      locationId: childLocation ?? target.locationId,
      isAfterChild: childLocation !== null,
      referencedIds: new Set(this.references.keys()),
    };
  }

  protected enter(): void {
    const { tag } = this;
    this.openIds.push(idsOf(tag));
    if (tag.name.uri === DSIG && tag.name.localName === "Reference") this.noteReference();
    if (tag.declares) this.checkNamespaces();
    if (this.targets.has(tag.locationId)) this.enterTarget();
    if (this.children.delete(tag.locationId) && this.depth === this.targetDepth + 1) {
      if (this.childLocation !== null) {
        tag.fail(
          "bad-option",
          `${describe("after", this.afterPath)} selects more than one child of the target`,
        );
      }
      this.childLocation = tag.locationId;
    }
  }

  protected leave(): void {
    this.openIds.pop();
    if (this.depth === this.targetDepth) this.targetDepth = Infinity;
  }

  private enterTarget(): void {
    const { tag } = this;
    if (this.target !== null) {
      tag.fail("bad-option", `${describe("target", this.targetPath)} selects more than one element`);
    }
    const id = this.targetPath === null ? undefined : idsOf(tag).at(0);
    if (id === undefined && this.depth > 1) {
      tag.fail(
        "unresolved-reference",
        `<${shorten(tag.name.displayName)}> needs an attribute ID, Id or id to be signed; to sign the whole document, leave out the option target`,
      );
    }
    const fault = id === undefined ? null : idErrorMessage(id);
    if (fault !== null) tag.fail("unresolved-reference", fault);
    this.target = { uri: id === undefined ? "" : `#${id}`, locationId: tag.locationId };
    this.targetDepth = this.depth;
    this.enclosingIds = new Set(this.openIds.flat());
  }

  /** Canonical XML 1.0 must fail for a relative namespace URI, and is not defined for XML 1.1, where a prefix can be undeclared. */
  private checkNamespaces(): void {
    for (const [prefix, uri] of this.tag.namespaces) {
      if (URL.canParse(uri) || (prefix === "" && uri === "")) continue;
      const fault = `${declarationName(prefix)}="${shorten(uri)}" is not an absolute URI, so verifiers such as Java's and xmlsec1 may refuse the signature`;
      this.getPipelineConfiguration().warn(errorAt(this, this.tag.locationId, "bad-namespace", fault));
    }
  }

  private noteReference(): void {
    const { attributes, locationId } = this.tag;
    const index = attributes.findIndex(({ displayName }) => displayName === "URI");
    const selection = index < 0 ? null : selectionOf(attributes.slots[index].value);
    if (selection !== null) this.references.set(selection.id, locationId);
  }
}

const describe = (option: string, path: string | null): string =>
  `the option ${option}, "${shorten(path ?? "")}",`;
