import { shorten, XmlError, DSIG } from "@xmlpipe/core";
import { collectElements } from "@xmlpipe/select";
import type { XmlElement } from "@xmlpipe/tree";
import { parseElementPath } from "@xmlpipe/xpath";
import { errorAtElement, type Input } from "./input";

/** Whether an element or a name is XML Signature's `Signature`. */
export const isSignature = ({ uri, localName }: { uri: string; localName: string }): boolean =>
  uri === DSIG && localName === "Signature";

/** Builds each Signature of the input, or each that a path selects, in document order. No other tree is built. */
export function forEachSignature(
  input: Input,
  path: string | null,
  visit: (signature: XmlElement) => void,
): void {
  const parsed = parseElementPath(path ?? `Q{${DSIG}}Signature`, "the option signature");
  input.sendTo(
    collectElements(parsed, {}, (element) => {
      // A plain name in a path matches in any namespace, and UBL has a Signature of its own.
      if (isSignature(element)) visit(element);
    }),
  );
}

/** The only Signature of the input, or the only one that a path selects. */
export function findSignature(input: Input, path: string | null): XmlElement {
  const found: XmlElement[] = [];
  const subject = path === null ? "the document has" : `the path "${shorten(path)}" selects`;
  forEachSignature(input, path, (signature) => {
    if (found.push(signature) === 1) return;
    const paths = found.map(({ ancestors }) =>
      shorten(`/${ancestors.map(({ localName }) => `${localName}/`).join("")}Signature`),
    );
    const advice = `set \`signature\` to the path of the one to verify; the first two are ${paths.join(" and ")}`;
    throw errorAtElement(signature, "several-signatures", `${subject} more than one Signature; ${advice}`);
  });
  if (found.length === 0) {
    throw new XmlError("no-signature", `${subject} no Signature in the namespace ${DSIG}`);
  }
  return found[0];
}
