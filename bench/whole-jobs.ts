import {
  BaseReceiver,
  drop,
  parseDocument,
  parseObject,
  parseStream,
  transform,
  type TransformOptions,
} from "xmlpipe";
import { type Job, LOSSY } from "./tally";

function copying(options: TransformOptions): Job {
  return async (chunks, tally) => {
    for await (const chunk of transform(chunks, [drop("absent")], options)) tally.sum += chunk.length;
  };
}

/** Our side of the jobs that give a tree, an object or bytes, and so have no content to compare. */
export const WHOLE_JOBS: Record<string, Job> = {
  "empty receiver": (chunks) => parseStream(chunks, new BaseReceiver()),
  drop: copying({}),
  "drop, preserving": copying({ output: { preserve: true } }),
  tree: ([text], tally) => tally.start(parseDocument(text).name),
  object: ([text], tally) => tally.start(typeof parseDocument(text).toObject(LOSSY)),
  "object from events": ([text], tally) => tally.start(typeof parseObject(text, LOSSY)),
};
