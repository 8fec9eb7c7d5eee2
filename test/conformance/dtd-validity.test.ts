import { readFileSync } from "node:fs";
import { BaseReceiver } from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";
import { fileResolver } from "xmlpipe/node";
import { feed, PARSERS } from "../support";
import { describeWith } from "../support/external";
import { optionsFor, readCases, SUITE } from "./suite";

const VERDICTS = `${SUITE}/../cases/w3c-validity.json`;

describeWith(VERDICTS, "the list of which W3C cases are valid is missing; see docs/conformance.md")(
  "the W3C suite",
  () => {
    test.each(PARSERS)("gets all 1,054 verdicts on validity right on %s", (_, parser) => {
      const verdicts = JSON.parse(readFileSync(VERDICTS, "utf8"));
      const cases = readCases().filter(({ id }) => id in verdicts);
      const misses = cases.flatMap((item) => {
        const faults = [];
        const head = validateDtd({ onError: ({ message }) => faults.push(message) })(new BaseReceiver());
        feed(readFileSync(item.file), head, {
          ...optionsFor(item),
          resolveEntity: fileResolver(SUITE),
          parser,
          onWarning() {},
        });
        return (faults.length === 0) === (verdicts[item.id] === "valid")
          ? []
          : [`${item.id} ${faults[0] ?? item.file}`];
      });
      expect([cases.length, misses]).toEqual([1054, []]);
    });
  },
);
