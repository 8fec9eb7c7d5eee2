// The main job: a SaxesParser feeds a custom receiver and, through the proxy, a plain SAX handler.
// Usage: npm start [-- FILE]
import { join, resolve } from "node:path";
import { SaxesParser } from "saxes";
import {
  type Attributes,
  BaseReceiver,
  chain,
  connectSaxes,
  ContentHandlerProxy,
  tee,
  XmlError,
} from "xmlpipe";
import { openFile } from "xmlpipe/node";

const SHOWN = 20;

/** A custom receiver. It counts by name code, and looks names up only at the end. */
class Census extends BaseReceiver {
  private readonly counts = new Map<number, number>();

  override startElement(nameCode: number): void {
    this.counts.set(nameCode, (this.counts.get(nameCode) ?? 0) + 1);
  }

  override close(): void {
    console.log(`\nThe receiver counted ${this.counts.size} element names. The most frequent:`);
    for (const [code, count] of [...this.counts].sort((a, b) => b[1] - a[1]).slice(0, 10)) {
      console.log(`${String(count).padStart(9)}  ${this.names.getDisplayName(code)}`);
    }
  }
}

/** Quoted, shortened, and safe for a terminal. */
const show = (text: string): string =>
  JSON.stringify(text.length > 50 ? `${text.slice(0, 50)}…` : text).replace(/\p{Cc}/gu, "\uFFFD");

/** A plain SAX handler. */
class Printer {
  private depth = 0;
  private lines = 0;

  startDocument(): void {
    console.log("The SAX handler got:");
  }

  startElement(_uri: string, _localName: string, qName: string, attributes: Attributes): void {
    this.print(() =>
      [qName, ...[...attributes].map(({ qName, value }) => `${qName}=${show(value)}`)].join(" "),
    );
    this.depth++;
  }

  characters(text: string): void {
    if (text.trim() !== "") this.print(() => show(text));
  }

  endElement(): void {
    this.depth--;
  }

  endDocument(): void {
    if (this.lines > SHOWN) console.log(`  … and ${this.lines - SHOWN} more`);
  }

  private print(line: () => string): void {
    if (this.lines++ < SHOWN) console.log("  ".repeat(this.depth + 1) + line());
  }
}

async function main(file: string): Promise<void> {
  const saxes = new SaxesParser({ xmlns: true, fileName: file });
  connectSaxes(
    saxes,
    chain([tee(new ContentHandlerProxy(new Printer(), { requireWellFormed: true }))], new Census()),
  );
  for await (const chunk of openFile(file)) saxes.write(chunk);
  saxes.close();
}

// npm runs scripts in the project's folder, and says in INIT_CWD where it was called.
main(resolve(process.env.INIT_CWD ?? ".", process.argv.at(2) ?? join(__dirname, "data/shop.xml"))).catch(
  (error: unknown) => {
    console.error(String(error));
    process.exitCode = error instanceof XmlError ? 1 : 2;
  },
);
