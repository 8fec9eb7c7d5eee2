/** Where a proxy is in its stream. */
export const enum State {
  Content,
  StartTag,
  Cdata,
  Unopened,
  Closed,
}

/** For each state, why it does not allow an event. */
export const OUT_OF_ORDER = [
  "it must come between startElement and startContent",
  "the start tag needs its startContent first",
  "it must come between startElement and startContent",
  "open must come first",
  "the stream is closed",
];
