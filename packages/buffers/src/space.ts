import type { Receiver } from "@xmlpipe/receiver";

/** A longer run of white space is not treated as layout, and is not buffered. */
const MAX_LENGTH = 2 ** 16;

/** White space that a stage holds until it knows what follows. Each piece keeps its location, so that `preserve` finds it. */
export class Space {
  text = "";
  private readonly pieces: [text: string, locationId: number, properties: number][] = [];

  /** Adds a piece. Returns false, and adds nothing, if the total would be too long. */
  add(text: string, locationId: number, properties: number): boolean {
    if (this.text.length + text.length > MAX_LENGTH) return false;
    this.text += text;
    this.pieces.push([text, locationId, properties]);
    return true;
  }

  /** The location of the first piece. */
  get locationId(): number {
    return this.pieces.at(0)?.[1] ?? 0;
  }

  /** Moves the first `length` characters, by default all, to a new Space. */
  take(length = this.text.length): Space {
    const taken = new Space();
    this.drain(
      { characters: (text, locationId, properties) => taken.add(text, locationId, properties) },
      length,
    );
    return taken;
  }

  /** Sends and removes the first `length` characters, by default all. If `to` is null, they are discarded. */
  drain(to: Pick<Receiver, "characters"> | null, length = this.text.length): void {
    const { pieces } = this;
    let sent = 0;
    for (let left = length; left > 0 && sent < pieces.length;) {
      const [text, locationId, properties] = pieces[sent];
      to?.characters(text.slice(0, left), locationId, properties);
      if (text.length > left) pieces[sent][0] = text.slice(left);
      else sent++;
      left -= text.length;
    }
    pieces.splice(0, sent);
    this.text = this.text.slice(length);
  }
}
