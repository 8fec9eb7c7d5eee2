// A SAX2 filter, ported line by line from Java, in the middle of a chain that saxes feeds.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SaxesParser } from "saxes";
import {
  type Attributes,
  AttributesImpl,
  chain,
  connectSaxes,
  drop,
  saxFilter,
  XMLFilterImpl,
  XmlSerializer,
} from "xmlpipe";

/** Numbers the lines of each order. */
class LineNumberer extends XMLFilterImpl {
  private number = 0;

  override startElement(uri: string, localName: string, qName: string, attributes: Attributes): void {
    const copy = new AttributesImpl(attributes);
    if (localName === "order") this.number = 0;
    if (localName === "line") copy.addAttribute("", "n", "n", "CDATA", String(++this.number));
    super.startElement(uri, localName, qName, copy);
  }
}

const stages = [drop("buyer"), saxFilter(new LineNumberer()), drop("line/@quantity")];
const saxes = new SaxesParser();
connectSaxes(saxes, chain(stages, new XmlSerializer((chunk) => process.stdout.write(chunk), { indent: 2 })));
saxes.write(readFileSync(join(__dirname, "data/orders.xml"), "utf8")).close();
