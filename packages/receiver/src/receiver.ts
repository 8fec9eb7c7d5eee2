import type { PipelineConfiguration } from "./configuration";
import type { DocumentType } from "./document-type";

/**
 * The events that flow through a pipeline. Extend `BaseReceiver` or `ProxyReceiver` to get all of them.
 *
 * A source sets the pipeline configuration and the system id, calls `open`, sends its events, and calls
 * `close` only if it succeeded. An element is `startElement`, its `namespace` events, its `attribute` events,
 * `startContent`, its children and `endElement`, in that order.
 *
 * - A `nameCode` or `namespaceCode` is read through the pipeline's `NamePool`.
 * - A `locationId` is read through its `LocationProvider`; 0 means no location.
 * - `properties` is a set of `ReceiverOptions` bits. Ignore those that you do not know.
 *
 * Codes and location ids mean something only within one run: never store them. A string may be a view of a whole
 * input chunk, so copy it (`structuredClone(text)`) if you keep many from a large file.
 */
export interface Receiver {
  /** Supplies the name pool and the location provider. Called before `open`. */
  setPipelineConfiguration(pipe: PipelineConfiguration): void;
  /** The configuration that was set. */
  getPipelineConfiguration(): PipelineConfiguration;
  /** Supplies the document's base URI or file name. Called before `open`. */
  setSystemId(systemId: string | null): void;
  /** The system id that was set, or null. */
  getSystemId(): string | null;
  /** Starts the stream. */
  open(): void;
  /** Starts a document. `properties` tells what its XML declaration said. */
  startDocument(properties: number): void;
  /** The DOCTYPE, with every declaration that was read. Comes before the root element. */
  documentType(doctype: DocumentType, locationId: number): void;
  /** An unparsed entity that the DTD declares, with its system id resolved. Comes after `documentType`. */
  setUnparsedEntity(name: string, systemId: string, publicId: string | null): void;
  /** Starts an element. `typeCode` is -1 when it is untyped. */
  startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void;
  /** A namespace declaration on the element just started. An empty URI undeclares the prefix. */
  namespace(namespaceCode: number, properties: number): void;
  /** An attribute of the element just started, normalised and with its references replaced. */
  attribute(nameCode: number, typeCode: number, value: string, locationId: number, properties: number): void;
  /** Ends the start tag. Sent for every element, even an empty one. */
  startContent(): void;
  /** Text. One run may come in several pieces, but is never cut inside a surrogate pair. */
  characters(text: string, locationId: number, properties: number): void;
  /** A comment, without its delimiters. */
  comment(text: string, locationId: number, properties: number): void;
  /** A processing instruction. The XML declaration is not one. */
  processingInstruction(target: string, data: string, locationId: number, properties: number): void;
  /** A reference to an entity that was not read. Parsers send it only under `skipEntities`. */
  skippedEntity(name: string, locationId: number): void;
  /** Starts what a reference in content stands for. XML's own five entities have no bounds. A receiver may lack this method. */
  startEntity?(name: string, locationId: number): void;
  /** Ends the innermost entity, in the element that it started in. A stage that changes the content may leave both out. */
  endEntity?(): void;
  /** Ends the innermost open element. */
  endElement(): void;
  /** Ends the document. */
  endDocument(): void;
  /** Ends the stream. Never called after a failure, so a failed run cannot look complete. */
  close(): void;
  /** Whether this receiver, or one behind it, reads type codes. If not, a source may send -1 for each. */
  usesTypeAnnotations(): boolean;
}
