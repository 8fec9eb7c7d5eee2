// Runs in Chromium, where none of the Node-only fast paths exist.
import {
  createSaxesParser,
  decompress,
  DomWriter,
  drop,
  parse,
  records,
  sendDom,
  transform,
  transformStream,
  XmlSerializer,
} from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";

const body = async (name) => (await fetch(name)).body;

async function texts(name, options = {}) {
  const found = [];
  for await (const record of records(await body(name), "i", options)) found.push(record.text);
  return found;
}

const failure = (promise) =>
  promise.catch(({ code, name, line, column }) =>
    [typeof code === "string" ? code : name, line, column].join(),
  );

function canonical(send) {
  const decoder = new TextDecoder();
  let text = "";
  send(
    new XmlSerializer((chunk) => void (text += decoder.decode(chunk, { stream: true })), { method: "c14n" }),
  );
  return text;
}

Object.assign(globalThis, {
  checks: {
    texts,
    onSaxes: (name) => texts(name, { parser: createSaxesParser }),
    failure: (name) => failure(texts(name)),
    transformed: async (name) =>
      new Response(await new Blob(await Array.fromAsync(transform(await body(name), [drop("i[2]")])))).text(),
    fetched: async (name) =>
      (await Array.fromAsync(records(await fetch(name), "r[i='é']/i[2]"))).map(({ text }) => text),
    unpacked: (name) =>
      failure(
        fetch(name).then((response) =>
          Array.fromAsync(records(decompress(response), "i"), ({ text }) => text),
        ),
      ),
    piped: async (name) =>
      new Response((await body(name)).pipeThrough(transformStream([drop("i[.='é']")]))).text(),
    validated(name) {
      const content = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/><element name="i"><simpleType>
        <restriction base="string"><pattern value="\\p{L}|🌲"/></restriction></simpleType></element></schema>`;
      return failure(texts(name, { stages: [validate(compileSchema({ content }))] }));
    },
    async encoded(name, output) {
      const bytes = [];
      const reading = async () => {
        for await (const chunk of transform(await body(name), [], { output })) bytes.push(...chunk);
      };
      return [await failure(reading()), bytes];
    },
    async throughDom(name) {
      const bytes = new Uint8Array(await (await fetch(name)).arrayBuffer());
      const made = document.implementation.createDocument(null, "");
      parse(bytes, new DomWriter(made));
      return canonical((out) => sendDom(made, out)) === canonical((out) => parse(bytes, out));
    },
    intoPage() {
      parse(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0"><![CDATA[<img>]]></svg>',
        new DomWriter(document.body),
      );
      return canonical((out) => sendDom(document.body, out));
    },
    async aborted(name) {
      const controller = new AbortController();
      let count = 0;
      const reading = async () => {
        for await (const record of records(await body(name), "i", { signal: controller.signal }))
          if (record && ++count === 3) controller.abort();
      };
      return [await failure(reading()), count];
    },
  },
});
