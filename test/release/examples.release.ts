import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(__dirname, "../..");

const EXPECTED = {
  "custom-receiver.ts": "line 11: 7.50\nline 17: 12.00\n",
  "gzip-to-json-lines.ts": '"author":["Jacob Grimm","Wilhelm Grimm"]',
  "legacy-sax-filter.ts": '<line sku="A-7" n="1"/>',
  "legacy-sax-handler.ts": "Wonderland (en)\nKinder- & Hausmärchen (de)\n",
  "redact-feed.ts": "</name></author>\n    <content>Please answer to [redacted] &amp; not",
  "sitemap.ts": "    <loc>https://example.com/books?lang=de&amp;page=2</loc>\n",
  "start.ts": '  shop name="Harbour Books"\n    book id="b1" lang="en"\n',
  "validated-upload.ts": '200 [{"date":"2026-03-01","sku":"A-7"}]\n400 2:3: ',
  "well-formed.ts": "got second\nrequireWellFormed: true\n  got first\n  not-well-formed:",
};

test.each(readdirSync(join(ROOT, "examples")).filter((name) => name.endsWith(".ts")))("%s runs", (name) => {
  const output = execFileSync(join(ROOT, "node_modules/.bin/ts-node"), [`examples/${name}`], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(output).toContain(EXPECTED[name]);
});
