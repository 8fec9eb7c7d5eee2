import { asText } from "@xmlpipe/core";
import {
  ENTITY_SPACE,
  isCharacterSpace,
  ProxyReceiver,
  ReceiverOptions,
  type Stage,
} from "@xmlpipe/receiver";

const { CDATA_CONTINUES, DISABLE_ESCAPING, REFERENCED_SPACE, USE_CDATA } = ReceiverOptions;

class TextJoiner extends ProxyReceiver {
  private text: string | null = null;
  private locationId = 0;
  private latestAt = 0;
  private properties = 0;
  private entity: [name: string, locationId: number] | null = null;

  override open(): void {
    this.text = this.entity = null;
    this.getPipelineConfiguration().declareHeld(() =>
      this.text === null ? null : [this.locationId, this.latestAt],
    );
    super.open();
  }

  override characters(text: string, locationId: number, properties: number): void {
    text = asText(text, "the text");
    if (((properties ^ this.properties) & DISABLE_ESCAPING) !== 0) this.flush();
    this.latestAt = locationId;
    if (this.text === null) {
      this.text = text;
      this.locationId = locationId;
      this.properties = properties & ~CDATA_CONTINUES;
    } else {
      this.text += text;
      // A bit holds for the whole only if it holds for each piece, but one reference makes all of it content.
      const either = this.properties | properties;
      const hasCharacter = isCharacterSpace(this.properties) || isCharacterSpace(properties);
      this.properties =
        (this.properties & properties) |
        (either & (hasCharacter ? REFERENCED_SPACE : REFERENCED_SPACE | ENTITY_SPACE));
    }
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    this.flush();
    super.startElement(nameCode, typeCode, locationId, properties);
  }

  override comment(text: string, locationId: number, properties: number): void {
    this.flush();
    super.comment(text, locationId, properties);
  }

  override processingInstruction(target: string, data: string, locationId: number, properties: number): void {
    this.flush();
    super.processingInstruction(target, data, locationId, properties);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.flush();
    super.skippedEntity(name, locationId);
  }

  /** Joining drops the starts and ends of entities. It keeps them only for a reference that stands for nothing. */
  override startEntity(name: string, locationId: number): void {
    this.entity = this.text === null ? [name, locationId] : null;
  }

  override endEntity(): void {
    const { entity } = this;
    this.entity = null;
    if (entity === null || this.text !== null) return;
    super.startEntity(...entity);
    super.endEntity();
  }

  override endElement(): void {
    this.flush();
    super.endElement();
  }

  override endDocument(): void {
    this.flush();
    super.endDocument();
  }

  override close(): void {
    this.flush();
    super.close();
  }

  private flush(): void {
    const { text, properties } = this;
    this.text = this.entity = null;
    if (text !== null && (text !== "" || (properties & USE_CDATA) !== 0)) {
      super.characters(text, this.locationId, properties);
    }
  }
}

/** Makes each run of text one event, which it holds in memory. The run is CDATA only if all its pieces are. */
export const joinText = (): Stage => (next) => new TextJoiner(next);
