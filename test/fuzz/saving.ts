import { deepStrictEqual } from "node:assert";
import { parseDocument, xml, XmlDocument } from "xmlpipe";
import { numbers } from "./cases";
import { attempt } from "./outcome";

const EDITS = [
  (element) => (element.attributes.added = "<'"),
  (element) => (element.text = "x]]>"),
  (element) => element.append(xml`<added><inner/></added>`),
  (element) => element.parent && element.remove(),
  (element) => element.parent && element.after(element.clone()),
  (element) => element.parent && element.wrap(xml`<added/>`),
  (element) => element.ensure("added/inner"),
];

/** Throws unless a well-formed document is saved as it was, and after some edits is read back as the edited tree. */
export function checkSaving(input, options) {
  const { value: document } = attempt(() => XmlDocument.parse(input, options));
  if (document === undefined || options.recover) return;
  const save = () =>
    attempt(() => (typeof input === "string" ? document.toXml() : Buffer.from(document.toBytes())));
  const untouched = save();
  deepStrictEqual(untouched.error ?? untouched.value, input, "saving changed a document that was not edited");

  const below = numbers(input.length);
  for (let count = 1 + below(3); count > 0; count--) {
    const elements = document.findAll("//*");
    EDITS[below(EDITS.length)](elements[below(elements.length)]);
  }
  const canonical = (root) => attempt(() => root.toXml({ method: "c14n", comments: true })).value;
  const [saved, expected] = [save(), canonical(document.root)];
  if (expected === undefined) return;
  deepStrictEqual(saved.error, undefined);
  deepStrictEqual(canonical(parseDocument(saved.value, options)), expected);
}
