const RESET = "\x1b[0m";
const BOLD_RED = "\x1b[1;31m";
const YELLOW = "\x1b[33m";
const BLUE = "\x1b[34m";
const CYAN = "\x1b[36m";
const GREEN = "\x1b[32m";
const DIM = "\x1b[2m";

/** Whether the stream is a terminal, and neither `NO_COLOR` nor `TERM=dumb` turns colour off. */
export function wantsColour(stream: { readonly isTTY?: boolean }): boolean {
  return stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

const paint = (colour: string, text: string): string =>
  text === "" || colour === "" ? text : colour + text + RESET;

/** A message with its first line, and the caret of its excerpt, in colour. */
export function colourMessage(message: string, kind: "error" | "warning"): string {
  const colour = kind === "error" ? BOLD_RED : YELLOW;
  return message.replace(/^.*|\^(?=\n?$)/g, (found) => paint(colour, found));
}

/** The colour of each state, and the pattern that ends it. The matched delimiter gets its colour from `advance`. */
const STATES = {
  text: { colour: "", exit: /<(!--|!\[CDATA\[|\?|)/g },
  name: { colour: BLUE, exit: /[\s>]/g },
  attributes: { colour: CYAN, exit: /["'[]|\/?>/g },
  '"': { colour: GREEN, exit: /"/g },
  "'": { colour: GREEN, exit: /'/g },
  "!--": { colour: DIM, exit: /-->/g },
  "![CDATA[": { colour: "", exit: /\]\]>/g },
  "?": { colour: DIM, exit: /\?>/g },
};
type State = keyof typeof STATES;

/**
 * Colours XML that comes in chunks. It only adds escape codes, so a delimiter that is split between two chunks can
 * cause a wrong colour, but never wrong text.
 */
export class XmlColours {
  private state: State = "text";

  paint(chunk: string): string {
    let painted = "";
    for (let at = 0; at < chunk.length;) {
      const { colour, exit } = STATES[this.state];
      exit.lastIndex = at;
      const mark = exit.exec(chunk);
      painted += paint(colour, chunk.slice(at, mark?.index));
      if (mark === null) break;
      painted += paint(this.advance(mark[0]), mark[0]);
      at = exit.lastIndex;
    }
    return painted;
  }

  /** Changes state for a delimiter such as `<!--` or `"`, and returns the delimiter's colour. */
  private advance(mark: string): string {
    const { state } = this;
    if (state === "text") this.state = (mark.slice(1) || "name") as State;
    else if (state === "attributes" && (mark === '"' || mark === "'")) this.state = mark;
    else this.state = mark.endsWith(">") || mark === "[" ? "text" : "attributes";
    return /["']/.test(mark) ? GREEN : /[-?]/.test(mark) ? DIM : BLUE;
  }
}
