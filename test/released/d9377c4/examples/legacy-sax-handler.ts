// A SAX2 handler, ported line by line from Java, behind the proxy.
import { join } from "node:path";
import { type Attributes, ContentHandlerProxy, DefaultHandler, parseStream } from "xmlpipe";
import { openFile } from "xmlpipe/node";

class BookHandler extends DefaultHandler {
  private language: string | null = null;
  private buffer = "";

  override startElement(_uri: string, localName: string, _qName: string, attributes: Attributes): void {
    if (localName === "book") this.language = attributes.getValue("", "lang");
    this.buffer = "";
  }

  override characters(text: string, start: number, length: number): void {
    this.buffer += text.substring(start, start + length);
  }

  override endElement(_uri: string, localName: string): void {
    if (localName === "title") console.log(`${this.buffer} (${this.language ?? "unknown"})`);
  }
}

void parseStream(openFile(join(__dirname, "data/shop.xml")), new ContentHandlerProxy(new BookHandler()));
