// For the command, and not part of the published interface.
export { declarationName, errorAt, printable } from "@xmlpipe/receiver/internal";
