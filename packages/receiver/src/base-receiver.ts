import { XmlError } from "@xmlpipe/core";
import type { PipelineConfiguration } from "./configuration";
import type { DocumentType } from "./document-type";
import type { NamePool } from "./name-pool";
import type { Receiver } from "./receiver";

const ELEMENT_EVENTS = ["startElement", "attribute", "startContent", "characters", "endElement"];

function unconfigured(): never {
  throw new XmlError(
    "no-configuration",
    "this receiver has no name pool yet; call setPipelineConfiguration before open",
  );
}

/**
 * A Receiver that ignores every event. Override the ones that you want.
 *
 * @example
 * ```ts
 * import { BaseReceiver, parse } from "xmlpipe";
 *
 * class Comments extends BaseReceiver {
 *   override comment(text: string): void {
 *     console.log(text);
 *   }
 * }
 * parse("<a><!--to do--></a>", new Comments());
 * ```
 *
 * ```text
 * to do
 * ```
 */
export class BaseReceiver implements Receiver {
  #pipe: PipelineConfiguration | null = null;
  #names: NamePool | null = null;
  #systemId: string | null = null;
  #hasAssignedMethod = false;

  /**
   * Whether a receiver is an instance that gets its events through its class's methods. That is false for a JavaScript
   * Proxy around one, and if a user has assigned a method, as a spy does. The test calls no trap of a Proxy.
   * @internal
   */
  static isAsMade(receiver: Receiver): boolean {
    return #hasAssignedMethod in receiver && !receiver.#hasAssignedMethod;
  }

  /** The run's name pool. */
  get names(): NamePool {
    return this.#names ?? unconfigured();
  }

  setPipelineConfiguration(pipe: PipelineConfiguration): void {
    this.#pipe = pipe;
    // This is noted before `open`, in which a ProxyReceiver assigns methods itself.
    this.#hasAssignedMethod = ELEMENT_EVENTS.some((event) => Object.hasOwn(this, event));
    this.#names = pipe.getConfiguration().getNamePool();
  }

  getPipelineConfiguration(): PipelineConfiguration {
    return this.#pipe ?? unconfigured();
  }

  setSystemId(systemId: string | null): void {
    this.#systemId = systemId;
  }

  getSystemId(): string | null {
    return this.#systemId;
  }

  open(): void {}
  startDocument(_properties: number): void {}
  documentType(_doctype: DocumentType, _locationId: number): void {}
  setUnparsedEntity(_name: string, _systemId: string, _publicId: string | null): void {}
  startElement(_nameCode: number, _typeCode: number, _locationId: number, _properties: number): void {}
  namespace(_namespaceCode: number, _properties: number): void {}
  attribute(
    _nameCode: number,
    _typeCode: number,
    _value: string,
    _locationId: number,
    _properties: number,
  ): void {}
  startContent(): void {}
  characters(_text: string, _locationId: number, _properties: number): void {}
  comment(_text: string, _locationId: number, _properties: number): void {}
  processingInstruction(_target: string, _data: string, _locationId: number, _properties: number): void {}
  skippedEntity(_name: string, _locationId: number): void {}
  startEntity(_name: string, _locationId: number): void {}
  endEntity(): void {}
  endElement(): void {}
  endDocument(): void {}
  close(): void {}

  usesTypeAnnotations(): boolean {
    return false;
  }
}
