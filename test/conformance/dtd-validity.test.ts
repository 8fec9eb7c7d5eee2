import { readFileSync } from "node:fs";
import { BaseReceiver } from "xmlpipe";
import { validateDtd } from "xmlpipe/validator";
import { fileResolver } from "xmlpipe/node";
import { feed, PARSERS } from "../support";
import { describeWithMaterial } from "../support/external";
import { optionsFor, readCases, SUITE } from "./suite";

describeWithMaterial("XMLCONF")("the W3C suite", () => {
  test.each(PARSERS)("gets all 1,054 verdicts on validity right on %s", (_, parser) => {
    const cases = readCases().filter(({ wellFormed }) => wellFormed);
    const misses = cases.flatMap((item) => {
      const faults = [];
      const head = validateDtd({ onError: ({ message }) => faults.push(message) })(new BaseReceiver());
      feed(readFileSync(item.file), head, {
        ...optionsFor(item),
        resolveEntity: fileResolver(SUITE),
        parser,
        onWarning() {},
      });
      return (faults.length === 0) === item.valid ? [] : [`${item.id} ${faults[0] ?? item.file}`];
    });
    expect([cases.length, misses]).toEqual([1054, []]);
  });
});
