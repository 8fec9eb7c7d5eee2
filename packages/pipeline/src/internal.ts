// For the command, and not part of the published interface.
export { declarationName, printable } from "@xmlpipe/lexical";
export { errorAt } from "@xmlpipe/receiver/internal";
