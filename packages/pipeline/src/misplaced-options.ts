import { XmlError } from "@xmlpipe/core";
import type { ParseOptions } from "@xmlpipe/parser";
import { beforeOpen, type Receiver } from "@xmlpipe/receiver";
import { OUTPUT_OPTIONS } from "@xmlpipe/serializer";

/** Takes output options out of the parser's, and has the run say where they belong. */
export function warningOfOutputOptions(head: Receiver, parsing: ParseOptions): Receiver {
  const misplaced = Object.keys(OUTPUT_OPTIONS).filter(
    (name) => name !== "encoding" && Reflect.get(parsing, name) !== undefined,
  );
  for (const name of misplaced) Reflect.deleteProperty(parsing, name);
  if (misplaced.length === 0) return head;
  return beforeOpen(head, (pipe) => {
    for (const name of misplaced) {
      const reason = `${name} is ignored here, as it is an output option; write { output: { ${name}: … } }`;
      pipe.warn(new XmlError("unknown-option", reason));
    }
  });
}
