import { locate, type Remedy, shorten, XmlError } from "@xmlpipe/core";
import { warningOnce } from "@xmlpipe/receiver";
import { type RecordRun, runOf } from "../context";
import { ORIGIN } from "../nodes";
import type { XmlElement } from "../xml-element";

/** What the compact form can lose of an element. */
export const enum Loss {
  Mixed,
  Space,
  Order,
  Names,
  Nil,
}

const WARNINGS: readonly { code: string; message: string; remedy: Remedy }[] = [
  {
    code: "mixed-content",
    message: "mixes text and elements, so its #text lacks the text of those elements",
    remedy: { option: "mixed", value: "text", lead: "to get it as one string," },
  },
  {
    code: "mixed-content",
    message: "has significant white space between its children, which the object leaves out",
    remedy: { option: "ordered", lead: "to keep it," },
  },
  {
    code: "lost-order",
    message: "has children whose names alternate, and the object loses their order",
    remedy: { option: "ordered", lead: "to keep it," },
  },
  {
    code: "name-clash",
    message: "has names from two namespaces that share one key:",
    remedy: { option: "localNames", value: false, lead: "to tell them apart," },
  },
  {
    code: "left-out",
    message: "is nil and becomes null, so its attributes or content are left out",
    remedy: { option: "nil", value: false, lead: "to keep them," },
  },
];

/** Where an element is: in a tree, or at a location id. */
export type At = XmlElement | number;

/** Gives each warning once in a run: for a loss, or for an option that cannot match. */
export const warnOnce = /* @__PURE__ */ warningOnce();

/** A loss in an element. `names` are those that clash. */
type Note = [loss: Loss, name: string, at: At, names?: readonly string[]];

/**
 * Collects the losses within one object. The warnings wait until the object is complete, since an element that becomes
 * a string or null cancels the losses inside it.
 */
export class Losses {
  private readonly notes: Note[] = [];
  /** For each name, a bit for each loss that has been noted. */
  private noted: Map<string, number> | null = null;

  /** `run` is the run that the location ids belong to. */
  constructor(private readonly run: RecordRun) {}

  get count(): number {
    return this.notes.length;
  }

  note(loss: Loss, name: string, at: At, names?: readonly string[]): void {
    const bits = (this.noted ??= new Map<string, number>()).get(name) ?? 0;
    if ((bits & (1 << loss)) !== 0) return;
    this.noted.set(name, bits | (1 << loss));
    this.notes.push([loss, name, at, names]);
  }

  /** Removes and returns the notes from index `start` on. */
  takeFrom(start: number): Note[] {
    const notes = this.notes.splice(start);
    for (const [loss, name] of notes) this.noted?.set(name, (this.noted.get(name) ?? 0) & ~(1 << loss));
    return notes;
  }

  /** Reports the losses as warnings, once for each code and element name in a run. */
  warn(): void {
    for (const [loss, name, at, names] of this.takeFrom(0)) {
      const { pipe, systemId } = typeof at === "number" ? this.run : runOf(at[ORIGIN]?.context);
      const { code, message, remedy } = WARNINGS[loss];
      warnOnce(pipe, `${code} ${name}`, () => {
        const { line, column } = typeof at === "number" ? locate(pipe.getLocationProvider(), at) : at;
        return new XmlError(
          code,
          `<${shorten(name)}> ${message}${names ? ` ${names.map(shorten).join(" and ")}` : ""}`,
          {
            systemId,
            line,
            column,
            remedies: [remedy],
          },
        );
      });
    }
  }
}
