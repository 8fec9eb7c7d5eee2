// Redacts a feed in one pass. Only one <content> at a time is in memory.
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { drop, transform, update } from "xmlpipe";
import { openFile } from "xmlpipe/node";

const stages = [
  drop("author/email | entry/@session"),
  update("entry/content", (content) => {
    content.text = content.text.replace(/[\w.+-]+@[\w.-]+/g, "[redacted]");
  }),
];

void pipeline(
  transform(openFile(join(__dirname, "data/feed.xml")), stages, { output: { newlines: true } }),
  process.stdout,
);
