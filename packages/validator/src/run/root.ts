import { notAName, parseName } from "@xmlpipe/buffers";
import { shorten, XmlError } from "@xmlpipe/core";
import { ProxyReceiver, type Receiver, type Stage } from "@xmlpipe/receiver";
import { Reporter } from "../report/reporter";
import { describeNamespace } from "../schema/loader";

/** A name that a user gave. With a null URI, it is in any namespace. */
export interface RootName {
  readonly uri: string | null;
  readonly localName: string;
}

/** Reads `name` or `{uri}name`. */
export function rootName(text: string): RootName {
  const name = parseName(text);
  if (name !== null && name.prefix === "") return name;
  throw new XmlError(
    "bad-option",
    name === null ? notAName(text) : `write the root ${shorten(text)} as name or {uri}name`,
  );
}

class RootCheck extends ProxyReceiver {
  private depth = 0;

  constructor(
    next: Receiver,
    private readonly wanted: RootName,
    private readonly onError: ((fault: XmlError) => void) | undefined,
  ) {
    super(next);
  }

  override open(): void {
    this.depth = 0;
    super.open();
  }

  override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
    if (this.depth++ === 0) this.check(nameCode, locationId);
    this.next.startElement(nameCode, typeCode, locationId, properties);
  }

  override endElement(): void {
    this.depth--;
    this.next.endElement();
  }

  private check(nameCode: number, locationId: number): void {
    const { uri, localName, displayName } = this.names.getName(nameCode);
    const { wanted } = this;
    if (localName === wanted.localName && uri === (wanted.uri ?? uri)) return;
    const [here, there] = [uri, wanted.uri].map((each) =>
      each === null || wanted.uri === null ? "" : ` in ${describeNamespace(each)}`,
    );
    const fault = `the root is <${shorten(displayName)}>${here}, but must be <${wanted.localName}>${there}`;
    new Reporter(this, this.onError).report(locationId, fault, {
      path: `/${displayName}`,
      expected: [wanted.localName],
    });
  }
}

/** The stage that reports a root of another name. */
export function checkRoot(root: string, onError: ((fault: XmlError) => void) | undefined): Stage {
  const wanted = rootName(root);
  return (next) => new RootCheck(next, wanted, onError);
}
