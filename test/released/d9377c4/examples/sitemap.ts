// Generates a sitemap. The writer declares the namespaces, and the serializer escapes the addresses.
import { XmlSerializer, XmlWriter } from "xmlpipe";

const pages = [
  { address: "https://example.com/", changed: "2026-01-05" },
  { address: "https://example.com/books?lang=de&page=2", changed: "2026-02-11" },
];

const out = new XmlWriter(
  new XmlSerializer((chunk) => process.stdout.write(chunk), { declaration: true, indent: true }),
);
out.startElement("urlset", { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" });
for (const { address, changed } of pages) {
  out.startElement("url").element("loc", address).element("lastmod", changed).endElement();
}
out.endElement().close();
