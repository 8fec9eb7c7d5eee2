import type { Command } from "commander";
import { BaseReceiver, type DocumentType, ReceiverOptions } from "@xmlpipe/receiver";
import { addParseFlags, type CommonFlags, outputOption } from "../flags";
import type { Input } from "../input";
import { toJson } from "../json/to-json";
import { fileArgument } from "../patterns";
import { inBatches, parseWithPauses } from "../pauses";
import type { Session } from "../session";

const { DEFAULTED_ATTRIBUTE, USE_CDATA } = ReceiverOptions;

/** Makes one line for each event: its position, its name and its arguments. */
class EventPrinter extends BaseReceiver {
  readonly lines: string[] = [];

  override startDocument(): void {
    this.print(0, "startDocument");
  }

  override documentType({ name, publicId, systemId }: DocumentType, locationId: number): void {
    this.print(locationId, `documentType ${name} ${toJson(publicId)} ${toJson(systemId)}`);
  }

  override setUnparsedEntity(name: string, systemId: string): void {
    this.print(0, `setUnparsedEntity ${name} ${toJson(systemId)}`);
  }

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    const { displayName, uri } = this.names.getName(nameCode);
    this.print(locationId, `startElement ${displayName}${uri && ` in ${toJson(uri)}`}`);
  }

  override namespace(code: number): void {
    const prefix = this.names.getPrefixFromNamespaceCode(code);
    this.print(
      0,
      `namespace xmlns${prefix && `:${prefix}`}=${toJson(this.names.getURIFromNamespaceCode(code))}`,
    );
  }

  override attribute(
    nameCode: number,
    _typeCode: number,
    value: string,
    locationId: number,
    properties: number,
  ): void {
    const note = (properties & DEFAULTED_ATTRIBUTE) === 0 ? "" : " (default)";
    this.print(locationId, `attribute ${this.names.getDisplayName(nameCode)}=${toJson(value)}${note}`);
  }

  override startContent(): void {
    this.print(0, "startContent");
  }

  override characters(text: string, locationId: number, properties: number): void {
    this.print(locationId, `characters ${toJson(text)}${(properties & USE_CDATA) === 0 ? "" : " (CDATA)"}`);
  }

  override comment(text: string, locationId: number): void {
    this.print(locationId, `comment ${toJson(text)}`);
  }

  override processingInstruction(target: string, data: string, locationId: number): void {
    this.print(locationId, `processingInstruction ${target} ${toJson(data)}`);
  }

  override skippedEntity(name: string, locationId: number): void {
    this.print(locationId, `skippedEntity ${name}`);
  }

  override startEntity(name: string, locationId: number): void {
    this.print(locationId, `startEntity ${name}`);
  }

  override endEntity(): void {
    this.print(0, "endEntity");
  }

  override endElement(): void {
    this.print(0, "endElement");
  }

  override endDocument(): void {
    this.print(0, "endDocument");
  }

  private print(locationId: number, event: string): void {
    const provider = this.getPipelineConfiguration().getLocationProvider();
    const position =
      locationId === 0 ? "" : `${provider.getLineNumber(locationId)}:${provider.getColumnNumber(locationId)}`;
    this.lines.push(`${position.padEnd(9)} ${event}`);
  }
}

async function* listEvents(input: Input): AsyncIterable<string | Uint8Array> {
  const printer = new EventPrinter();
  for await (const _ of parseWithPauses(input, printer)) yield* inBatches(printer.lines.splice(0), String);
}

export function addEvents(program: Command, session: Session): void {
  const command = program
    .command("events")
    .description("print the Receiver events, one on each line")
    .addArgument(fileArgument())
    .addOption(outputOption());
  addParseFlags(command, ["events order.xml", "events --parser saxes order.xml"]).action(
    (file: string | undefined, flags: CommonFlags) => {
      const [input] = session.inputs([file], flags);
      return session.print(listEvents(input), flags);
    },
  );
}
