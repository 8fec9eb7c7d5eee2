import { detach, heapFullMessage, HeapWatch, isNameStart, isSpace, nameEnd, tokenEnd } from "@xmlpipe/core";
import type { Declaration } from "@xmlpipe/receiver";
import { enterEntity, leaveEntity } from "../entities/entities";
import { replacementText } from "../entities/external";
import type { Dtd, Entity } from "../run/model";
import type { Run } from "../run/run";
import { type Frame, Place } from "./frame";

/**
 * `Dtd.bounds` stays in memory with the DOCTYPE, and nested references could add millions. Beyond this many, entities
 * are not recorded.
 */
const MAX_BOUNDS = 100_000;

/** Reads the tokens of a DTD, and follows references into and out of parameter entities. */
export class DtdReader {
  frame: Frame;
  /** How many INCLUDE sections are open. */
  sections = 0;
  /** Whether a declaration or the like is being read, which `recover` can leave out. */
  inItem = false;
  readonly #outer: Frame[] = [];
  readonly #heap = new HeapWatch();
  /** Roughly how many characters of the DTD are kept in memory. */
  #kept = 0;

  constructor(
    readonly run: Run,
    readonly dtd: Dtd,
    text: string,
    start: number,
  ) {
    this.frame = {
      text,
      pos: 0,
      start,
      itemStart: 0,
      locationCache: [],
      boundName: null,
      base: run.systemId,
      external: false,
      inline: false,
      sections: 0,
    };
  }

  /** How many entities are open. */
  get depth(): number {
    return this.#outer.length;
  }

  /** The current location; within an internal entity, that of the reference. */
  readonly here = (): number => this.#place().locate();

  #place(): Place {
    let { frame } = this;
    for (let i = this.#outer.length; frame.start === 0 && i > 0;) frame = this.#outer[--i];
    return new Place(this.run, frame, this.depth > 0);
  }

  fail(reason: string): never {
    if (this.depth === 0 && this.atEnd() && !this.frame.text.endsWith(">")) {
      this.run.fail("unexpected-end", "the file ends inside the DOCTYPE; it may be truncated", this.here);
    }
    if (this.inItem) this.run.failUnlessRecovering("bad-dtd", reason, this.here);
    this.run.fail("bad-dtd", reason, this.here);
  }

  /** Adds an item to the declarations that the receiver gets. */
  report(item: Declaration): void {
    const { run, dtd } = this;
    this.#checkMemory(4);
    dtd.places[dtd.declarations.length] = this.#place();
    if (dtd.declarations.push(item) > Math.max(run.limits.maxNames, 1000)) {
      run.failLimit("maxNames", "the DTD has too many declarations", this.here);
    }
  }

  /** Records a validity error if a construct that started in the frame `start` ends in another. */
  checkNesting(start: object, what: string): void {
    if (start !== this.frame) {
      this.dtd.addValidityError(`${what} must start and end in the same parameter entity`, this.here);
    }
  }

  atEnd(): boolean {
    return this.frame.pos >= this.frame.text.length;
  }

  sees(word: string): boolean {
    return this.frame.text.startsWith(word, this.frame.pos);
  }

  eat(word: string): boolean {
    const found = this.sees(word);
    if (found) this.frame.pos += word.length;
    return found;
  }

  expect(word: string, context: string): void {
    if (!this.eat(word)) this.fail(`expected ${word} ${context}`);
  }

  /** Skips white space in the current text only, and says whether there was any. */
  plainSpace(): boolean {
    const { frame } = this;
    const start = frame.pos;
    while (isSpace(frame.text.charCodeAt(frame.pos))) frame.pos++;
    return frame.pos > start;
  }

  /**
   * Skips white space inside a declaration, where the start and the end of a parameter entity also count as white
   * space.
   */
  space(): boolean {
    for (let found = false; ; found = true) {
      if (this.plainSpace()) continue;
      const { text, pos, inline } = this.frame;
      if (this.atEnd() && inline) this.leave();
      else if (this.sees("%") && isNameStart(text.codePointAt(pos + 1) ?? 0)) this.reference(true);
      else return found;
    }
  }

  requireSpace(context: string): void {
    if (!this.space()) this.fail(`expected white space ${context}`);
  }

  /** [5] Name. */
  name(what: string): string {
    return this.#word(nameEnd, what);
  }

  /** A name that Namespaces in XML allows no colon in. */
  ncName(what: string): string {
    const name = this.name(what);
    this.run.checkNCName(name, this.here);
    return name;
  }

  /** [7] Nmtoken. */
  token(what: string): string {
    return this.#word(tokenEnd, what);
  }

  #word(findEnd: (text: string, start: number) => number, what: string): string {
    const { frame } = this;
    const word = frame.text.slice(frame.pos, findEnd(frame.text, frame.pos));
    if (word === "") this.fail(`expected ${what}`);
    this.run.checkName(word, this.here);
    frame.pos += word.length;
    this.#checkMemory(word.length + 1);
    return detach(word);
  }

  #checkMemory(length: number): void {
    this.#kept += length;
    // Reserve room: the DTD's tables grow by copying, and the objects in V8's young generation must fit beside them.
    if (this.#heap.isFull(this.#kept, 10 * this.#kept)) {
      this.run.fail("limit-exceeded", heapFullMessage("the DTD"), this.here);
    }
  }

  /** The text up to `end`, which is consumed too. */
  until(end: string, what: string): string {
    const { frame } = this;
    const start = frame.pos;
    const index = frame.text.indexOf(end, start);
    if (index < 0) {
      frame.pos = frame.text.length;
      this.fail(`${what} is never closed`);
    }
    frame.pos = index + end.length;
    return frame.text.slice(start, index);
  }

  seesQuote(): boolean {
    return this.sees('"') || this.sees("'");
  }

  /** The text between two quotes. */
  quoted(what: string): string {
    if (!this.seesQuote()) this.fail(`expected ${what} in quotes`);
    return this.until(this.frame.text[this.frame.pos++], what);
  }

  /**
   * [69] PEReference: continues in the entity's text if that is available, and otherwise reports the entity as skipped.
   */
  reference(inline: boolean): void {
    const { run, dtd } = this;
    if (inline && !this.frame.external) {
      this.fail("in the internal subset, a parameter entity is allowed only between declarations");
    }
    this.frame.pos++;
    const name = `%${this.ncName("a name after %")}`;
    this.expect(";", "after the entity's name");
    dtd.hasExternalMarkup = true;
    const entity = dtd.entities.get(name);
    if (entity !== undefined && this.enter(entity, inline)) return;
    if (entity === undefined) {
      dtd.addValidityError(`the parameter entity ${name}; is not declared`, this.here);
    }
    this.report({ kind: "skipped-entity", name });
    // When validating, an undeclared entity is simply invalid. It hides no declarations, so later ones still count.
    dtd.ignoring ||= !run.standalone && (entity !== undefined || !run.isValidated);
  }

  /** Continues reading in an entity's text. Returns false if the entity stays unread. */
  enter(entity: Entity, inline: boolean): boolean {
    const { run, frame } = this;
    const text = replacementText(run, entity, this.here);
    if (text === null) {
      this.dtd.unread ??= { systemId: entity.systemId ?? entity.name, locationId: this.here() };
      return false;
    }
    if (text.length > run.limits.maxTokenLength) run.failTokenTooLong(entity.start || this.here);
    enterEntity(run, entity, this.here);
    this.#outer.push(frame);
    const external = frame.external || entity.systemId !== null;
    const boundName =
      inline || (this.dtd.bounds.length >= MAX_BOUNDS && entity.name !== "[dtd]") ? null : entity.name;
    this.#noteBound(boundName, true);
    this.frame = {
      text,
      pos: 0,
      start: entity.start,
      itemStart: 0,
      locationCache: [],
      boundName,
      base: entity.base ?? frame.base,
      external,
      inline,
      sections: this.sections,
    };
    return true;
  }

  /**
   * After a fault, returns to this depth of entities. `FaultCatcher` has already left those that the item itself
   * entered.
   */
  unwind(depth: number): void {
    while (this.run.openEntities.length > depth) leaveEntity(this.run);
    while (this.depth > depth) this.frame = this.#outer.pop() ?? this.frame;
    this.inItem = false;
  }

  /** Goes back to the text that referred to the current entity. */
  leave(): void {
    leaveEntity(this.run);
    const { boundName } = this.frame;
    this.frame = this.#outer.pop() ?? this.frame;
    this.#noteBound(boundName, false);
  }

  #noteBound(name: string | null, isStart: boolean): void {
    if (name !== null) {
      this.dtd.bounds.push({ name, isStart, before: this.dtd.declarations.length, place: this.#place() });
    }
  }
}
