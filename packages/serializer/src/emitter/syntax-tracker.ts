/** A place in XML text, by how a character can be escaped there. */
export const enum Place {
  /** In text and attribute values: by a character reference. */
  Text,
  /** In a CDATA section: by a reference between two sections. */
  Cdata,
  /** In a name, a comment, an instruction or most of a DOCTYPE: not at all. */
  Markup,
}

const enum State {
  Text,
  /** Just after `<`, until it is known what starts there. */
  Opening,
  Tag,
  Quoted,
  /** In a comment, an instruction or a CDATA section. */
  Section,
}

const SECTIONS: Record<string, string | undefined> = { "<?": "?>", "<!--": "-->", "<![CDATA[": "]]>" };

/** Scans well-formed XML a character at a time, just closely enough to know where a character reference is allowed. */
export class SyntaxTracker {
  private state = State.Text;
  /** The start of the current tag or declaration, or the last characters of a section. */
  private seen = "";
  /** What ends the quotes or the section. */
  private closer = "";
  private quotesAllowReferences = true;
  private inReference = false;
  private inSubset = false;

  get place(): Place {
    if (this.state === State.Section) return this.closer === "]]>" ? Place.Cdata : Place.Markup;
    const isText =
      this.state === State.Text ? !this.inSubset : this.state === State.Quoted && this.quotesAllowReferences;
    return isText && !this.inReference ? Place.Text : Place.Markup;
  }

  advance(character: string): void {
    const { state } = this;
    if (character === ";" || (character === "&" && this.place === Place.Text)) {
      this.inReference = character === "&";
    }
    if (state === State.Text) {
      if (character === "<") {
        this.state = State.Opening;
        this.seen = "<";
      } else if (character === "]") this.inSubset = false;
    } else if (state === State.Quoted) {
      if (character === this.closer) this.state = State.Tag;
    } else if (state === State.Section) {
      this.seen = (this.seen + character).slice(-this.closer.length);
      if (this.seen === this.closer) this.state = State.Text;
    } else if (state === State.Opening) this.open(character);
    else this.inTag(character);
  }

  private open(character: string): void {
    this.seen += character;
    const { seen } = this;
    const closer = SECTIONS[seen];
    if (closer !== undefined) {
      this.state = State.Section;
      this.closer = closer;
      this.seen = "";
    } else if (!"<!--".startsWith(seen) && !"<![CDATA[".startsWith(seen)) this.state = State.Tag;
  }

  private inTag(character: string): void {
    const isDeclaration = this.seen.startsWith("<!");
    if (character === ">" || character === "[") {
      this.state = State.Text;
      this.inSubset ||= character === "[";
    } else if (character === '"' || character === "'") {
      this.state = State.Quoted;
      this.closer = character;
      // A system or public id cannot have references: they would be read as part of the id.
      this.quotesAllowReferences = !isDeclaration || /^<!(ATTLIST|ENTITY\s+(%\s+)?\S+\s+$)/.test(this.seen);
    } else if (isDeclaration) this.seen += character;
  }
}
