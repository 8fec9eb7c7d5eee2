import { XmlError } from "@xmlpipe/core";
import type { ParseOptions } from "@xmlpipe/parser";
import { beforeOpen, type Receiver } from "@xmlpipe/receiver";
import { OUTPUT_OPTIONS } from "@xmlpipe/serializer";

/** Removes output options that were given as parse options, and makes the run warn that they belong under `output`. */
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
