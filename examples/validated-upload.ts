// A server that validates an upload while it streams into records, and answers 400 if the upload is bad.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { records, XmlError } from "xmlpipe";
import { loadSchema } from "xmlpipe/node";
import { type Schema, validate } from "xmlpipe/validator";

async function answer(request: IncomingMessage, schema: Schema): Promise<[status: number, text: string]> {
  const options = {
    stages: [validate(schema, { root: "invoice" })],
    context: ["invoice/date"],
    allowDoctype: false,
    limits: { maxRecordLength: 10_000 },
  };
  // An error can come after some good lines. So a real server would write them in a transaction, and commit after the loop.
  const lines = [];
  try {
    for await (const line of records(request, "line", options)) {
      lines.push(line.pick({ date: "../date", sku: "@sku" }));
    }
  } catch (error) {
    if (error instanceof XmlError) return [400, error.message];
    throw error;
  }
  return [200, JSON.stringify(lines)];
}

async function main(): Promise<void> {
  const schema = await loadSchema(join(__dirname, "data/invoice.xsd"));
  const server = createServer((request, response) => {
    void answer(request, schema)
      .catch((): [number, string] => [500, "internal error"])
      // The message quotes the upload, so a browser must not take it for a page.
      .then(([status, text]) =>
        response.writeHead(status, { "Content-Type": "text/plain; charset=utf-8" }).end(text),
      );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  const good = '<invoice><date>2026-03-01</date><line sku="A-7" amount="12.50"/></invoice>';
  for (const body of [good, readFileSync(join(__dirname, "data/invoice.xml"), "utf8")]) {
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`, {
      method: "POST",
      body,
    });
    console.log(response.status, await response.text());
  }
  server.close();
}

void main();
