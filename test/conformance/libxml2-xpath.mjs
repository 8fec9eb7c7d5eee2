// Reads [document, expressions][] as JSON, and prints libxml2's answers. An element is its attribute n, and any other node its text.
import process from "node:process";
import { json } from "node:stream/consumers";
import { XmlDocument } from "libxml2-wasm";

const answers = (await json(process.stdin)).map(([xml, expressions]) => {
  const document = XmlDocument.fromString(xml);
  return expressions.map((expression) => {
    const value = document.eval(expression, { p: "urn:p" });
    if (!Array.isArray(value)) return `${typeof value} ${value}`;
    return value.map((node) =>
      node.eval("boolean(self::*)") ? `<${node.eval("string(@n)")}>` : node.eval("string()"),
    );
  });
});
process.stdout.write(JSON.stringify(answers));
