import { encodeUtf8 } from "@xmlpipe/core";
import { ENTITY_SPACE } from "@xmlpipe/receiver";
import { enterEntity, findEntity, leaveEntity, type ReadEntity } from "../entities/entities";
import { referencedTextProperties } from "../entities/references";
import type { Elements } from "../tags/elements";
import { PADDING } from "./bytes";
import { checkComplete, endLocation, scanWithRecovery } from "./content";
import { Cursor } from "./cursor";

/**
 * Sends the content of entities, for either tokenizer. Each level of nesting has a cursor on a stack, so that
 * entities cannot overflow the call stack.
 */
export class EntityExpander {
  private readonly cursors: Cursor[] = [];
  /** For each open entity, the `Elements.floor` to restore when it ends. */
  private readonly floors: number[] = [];

  constructor(private readonly elements: Elements) {}

  /** Sends the events that a reference stands for. */
  expand(name: string, location: number): void {
    const { elements, floors } = this;
    this.enter(name, location);
    while (floors.length > 0) {
      const cursor = this.cursors[floors.length - 1];
      scanWithRecovery(cursor);
      const { reference } = cursor;
      if (reference !== null) {
        cursor.reference = null;
        this.enter(reference, cursor.referenceAt);
        continue;
      }
      checkComplete(cursor);
      if (elements.depth > elements.floor) elements.failTruncated(null, endLocation(cursor));
      elements.floor = floors.pop() ?? 0;
      this.leave();
    }
    elements.run.tap?.endReference();
  }

  private enter(name: string, location: number): void {
    const { elements, floors } = this;
    const { run } = elements;
    const entity = findEntity(run, name, false, location);
    if (entity === null) return run.receiver.skippedEntity(name, location);
    enterEntity(run, entity, location);
    const properties = referencedTextProperties(entity.text);

    run.receiver.startEntity?.(name, location);
    if (entity.literal || properties !== 0) {
      if (entity.text !== "") {
        run.receiver.characters(
          entity.text,
          entity.start || location,
          properties === 0 ? 0 : properties | ENTITY_SPACE,
        );
      }
      return this.leave();
    }
    this.load((this.cursors[floors.length] ??= new Cursor(elements)), entity, location);
    floors.push(elements.floor);
    elements.floor = elements.depth;
  }

  private leave(): void {
    const { run } = this.elements;
    run.receiver.endEntity?.();
    leaveEntity(run);
  }

  private load(cursor: Cursor, entity: ReadEntity, location: number): void {
    const { locations } = cursor.run;
    if (entity.bytes === null) {
      const bytes = encodeUtf8(entity.text);
      entity.bytes = new Uint8Array(bytes.length + PADDING);
      entity.bytes.set(bytes);
    }
    cursor.setBytes(entity.bytes);
    cursor.text = entity.text;
    cursor.end = entity.bytes.length - PADDING;
    cursor.pos = cursor.shift = 0;
    cursor.last = true;
    cursor.origin = location;
    cursor.entity = entity.start === 0 ? 0 : locations.entityOf(entity.start);
    cursor.line = cursor.entity === 0 ? 1 : locations.getLineNumber(entity.start);
    cursor.lineStart = cursor.entity === 0 ? 0 : 1 - locations.getColumnNumber(entity.start);
  }
}
