import type { Attribute, Name, PlainVisitor, Type } from "@xmlpipe/validator";
import { Frame } from "./frame";
import { type Field, Shape } from "./shape";
import { readValue } from "./values";

/** Builds the value of an element that `isPlainlyValid` walks. It has no wildcards, defaults or `xsi:` attributes. */
export class PlainReader implements PlainVisitor {
  value: unknown;
  private frame: Frame | null = null;

  startElement(name: Name, type: Type): void {
    const outer = this.frame;
    this.frame = new Frame(Shape.of(type), outer?.shape.fieldsByName.get(name) ?? null, null, outer);
  }

  attribute(name: Name, text: string): void {
    const frame = this.frame as Frame;
    const key = frame.shape.attributeKeys.get(name) as string;
    frame.object[key] = readValue((frame.shape.attributes.get(key) as Attribute).type, text, frame);
    frame.needsObject = true;
  }

  endElement(text: string): void {
    const frame = this.frame as Frame;
    frame.text = text;
    this.frame = frame.outer;
    if (frame.outer === null) this.value = frame.value();
    else frame.outer.add(frame.field as Field, frame.value());
  }
}
