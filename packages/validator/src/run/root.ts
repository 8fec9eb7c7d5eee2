import { shorten, type XmlError } from "@xmlpipe/core";
import { ProxyReceiver, type Receiver, type Stage } from "@xmlpipe/receiver";
import type { Components } from "../compile/schema";
import { Reporter } from "../report/reporter";
import { describeNamespace } from "../schema/loader";
import { declarationAt, isRootPath, type RootName, rootName } from "./places";
import type { Place } from "./schema-run";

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

/** The declaration that the option `root` names, if the option is a path such as `invoice/line`. Otherwise null. */
export function placeAt(schema: Components, root: string | undefined): Required<Place> | null {
  return typeof root === "string" && isRootPath(root)
    ? { declaration: declarationAt(schema, root), isPart: true }
    : null;
}

/** The stage that reports a root of another name. */
export function checkRoot(root: string | RootName, onError: ((fault: XmlError) => void) | undefined): Stage {
  const wanted = typeof root === "string" ? rootName(root) : root;
  return (next) => new RootCheck(next, wanted, onError);
}
