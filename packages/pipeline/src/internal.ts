// What the command needs beyond the published interface.
export { keepingNamespaces } from "@xmlpipe/receiver/internal";
export { compute } from "@xmlpipe/select/internal";
