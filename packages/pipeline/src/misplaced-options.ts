import type { ParseOptions } from "@xmlpipe/parser";
import { ProxyReceiver, type Receiver, XmlError } from "@xmlpipe/receiver";
import { OUTPUT_OPTIONS } from "@xmlpipe/serializer/internal";

class Warner extends ProxyReceiver {
  constructor(
    next: Receiver,
    private readonly misplaced: readonly string[],
  ) {
    super(next);
  }

  override open(): void {
    for (const name of this.misplaced) {
      const reason = `${name} is ignored here, as it is an output option; write { output: { ${name}: … } }`;
      this.getPipelineConfiguration().warn(new XmlError("unknown-option", reason));
    }
    super.open();
  }
}

/** Takes output options out of the parser's, and has the run say where they belong. */
export function warningOfOutputOptions(head: Receiver, parsing: ParseOptions): Receiver {
  const misplaced = Object.keys(OUTPUT_OPTIONS).filter(
    (name) => name !== "encoding" && Reflect.get(parsing, name) !== undefined,
  );
  for (const name of misplaced) Reflect.deleteProperty(parsing, name);
  return misplaced.length === 0 ? head : new Warner(head, misplaced);
}
