import { ProxyReceiver, stripInstructions, BaseReceiver } from "xmlpipe";

/** A stage that changes nothing. Like any stage of a user's, it wants every event, and so turns skipping off. */
export const wantsAll = (next) => new ProxyReceiver(next);

/** The two methods by which our own filters let the scanner skip. Their keys are not public. */
const skipper = Object.getPrototypeOf(Object.getPrototypeOf(stripInstructions()(new BaseReceiver())));
const [WANTS, SKIP] = ["wants", "skip"].map((name) =>
  Object.getOwnPropertySymbols(skipper).find(({ description }) => description === name),
);

/** A stage that changes nothing, and counts the elements that the scanner skips. */
export function countSkipped() {
  const counter = {
    count: 0,
    stage: (next) =>
      Object.assign(new ProxyReceiver(next), {
        [WANTS]: skipper[WANTS],
        [SKIP](subtree) {
          counter.count++;
          next[SKIP](subtree);
        },
      }),
  };
  return counter;
}
