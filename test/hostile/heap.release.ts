import { spawnSync } from "node:child_process";
import { BIN } from "../support/command";

const repeat = (count, part) => Array.from({ length: count }, (_, i) => part(i)).join("");

/** Each takes a count, and gives the command's arguments and its input. */
const SHAPES = {
  "a record of tiny elements": (count) => [
    ["select", "/*", "--as", "text"],
    `<r>${"<a/>".repeat(count)}</r>`,
  ],
  "a record with attributes and text": (count) => [
    ["select", "/*", "--as", "json"],
    `<r>${repeat(count, (i) => `<a k="${i}">é${i}<b/></a>`)}</r>`,
  ],
  "a record of comments": (count) => [
    ["select", "/*", "--as", "text"],
    `<r>${"<!--ab-->".repeat(count * 2)}</r>`,
  ],
  "a record of wide text": (count) => [["select", "/*", "--as", "text"], `<r>${"名".repeat(count * 50)}</r>`],
  "a DTD": (count) => [
    ["check", "--max-names", "Infinity"],
    `<!DOCTYPE a [${repeat(count / 2, (i) => `<!ATTLIST a${i} k CDATA "">`)}]><a/>`,
  ],
};

function run(megabytes, [args, input]) {
  const { status, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${megabytes}`, BIN, ...args],
    {
      input,
      encoding: "utf8",
      stdio: ["pipe", "ignore", "pipe"],
    },
  );
  return status === 0
    ? "fits"
    : status === 1 && /does not fit in Node's heap/.test(stderr)
      ? "refused"
      : stderr.slice(0, 500);
}

describe.each([96])("with a heap of %d MB,", (megabytes) => {
  test.each(Object.keys(SHAPES))("%s of any size fits or is refused", (name) => {
    const outcomes = [1, 3, 4, 5, 6, 8].map((step) => run(megabytes, SHAPES[name](step * megabytes * 1000)));
    expect([...new Set(outcomes)]).toEqual(["fits", "refused"]);
  });

  test.each(["a record of comments", "a record of wide text"])(
    "%s fits as XML, which needs no tree",
    (name) => {
      expect(run(megabytes, [["select", "/*"], SHAPES[name](8 * megabytes * 1000)[1]])).toBe("fits");
    },
  );
});

test("the library refuses such a record without a flag or a collection of its own", () => {
  const script = `
    const calls = [];
    require("v8").setFlagsFromString = globalThis.gc = (flag) => calls.push(flag);
    try {
      require("xmlpipe").parseDocument("<r>" + "<a/>".repeat(2e6) + "</r>");
    } catch (error) {
      console.log(error.code, calls.length);
    }`;
  const { stdout } = spawnSync(process.execPath, ["--max-old-space-size=96", "-e", script], {
    encoding: "utf8",
  });
  expect(stdout).toBe("limit-exceeded 0\n");
});
