import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMImplementation } from "@xmldom/xmldom";
import { Document } from "slimdom";
import {
  DomWriter,
  parse,
  parseDocument,
  parseObject,
  sendDom,
  transform,
  XmlDocument,
  XmlSerializer,
} from "xmlpipe";
import { corpusFile, DOCUMENTS } from "../../bench/corpus";
import { placeOf } from "../../scripts/outside-material";
import { collect, cut, PARSERS, traceOf } from "../support";
import { describeWith, describeWithMaterial } from "../support/external";
import { throughJson, withoutLayout } from "../support/objects";

const ORACLE = placeOf("XERCES_ORACLE");
const BIN = join(__dirname, "../../dist/cli/bin.js");
const sha256 = (data) => createHash("sha256").update(data).digest("hex");
const run = (command, args, input = "") => execFileSync(command, args, { input, maxBuffer: 2 ** 28 });
const xmlpipe = (...args) => run(process.execPath, [BIN, ...args]);
const xmllint = spawnSync("sh", ["-c", "command -v xmllint"], { encoding: "utf8" }).stdout.trim();

describeWith(corpusFile("mime"), "run npm run corpus to fetch five real documents")(
  "on real documents",
  () => {
    describe.each(PARSERS)("%s preserves", (_, parser) => {
      test.each(DOCUMENTS)("%s byte for byte", async (name) => {
        const input = readFileSync(corpusFile(name));
        for (const size of [Infinity, 65536, 61]) {
          const chunks = await collect(
            transform(cut(input, size), [], { parser, output: { preserve: true } }),
          );
          expect(sha256(Buffer.concat(chunks))).toBe(sha256(input));
        }
        expect(sha256(XmlDocument.parse(input, { parser }).toBytes())).toBe(sha256(input));
      });
    });

    test.each(DOCUMENTS)("recover changes no event of %s, and gives no warning", (name) => {
      const onWarning = jest.fn();
      const digest = (options) => sha256(JSON.stringify(traceOf(readFileSync(corpusFile(name)), options)));
      for (const [, parser] of PARSERS) expect(digest({ parser, recover: true, onWarning })).toBe(digest({}));
      expect(onWarning).not.toHaveBeenCalled();
    });

    test.each(DOCUMENTS)("%s comes back through JSON, and parseObject gives what toObject does", (name) => {
      const input = readFileSync(corpusFile(name));
      expect(sha256(throughJson(input))).toBe(sha256(withoutLayout(input)));
      const options = { mixed: "text", ordered: false, localNames: true } as const;
      const onWarning = () => undefined;
      expect(sha256(JSON.stringify(parseObject(input, { ...options, onWarning })))).toBe(
        sha256(JSON.stringify(parseDocument(input, { onWarning }).toObject(options))),
      );
    });

    describe.each([
      ["slimdom", () => new Document()],
      ["xmldom", () => new DOMImplementation().createDocument(null, "")],
    ])("through %s and back,", (_, empty) => {
      function canonical(send) {
        const hash = createHash("sha256");
        send(new XmlSerializer((chunk) => void hash.update(chunk), { method: "c14n" }));
        return hash.digest("hex");
      }

      test.each(DOCUMENTS)("%s keeps its canonical form", (name) => {
        const [input, document] = [readFileSync(corpusFile(name)), empty()];
        parse(input, new DomWriter(document));
        expect(canonical((out) => sendDom(document, out))).toBe(canonical((out) => parse(input, out)));
      });
    });

    describeWithMaterial("XERCES_ORACLE")("Xerces-J", () => {
      test.each(DOCUMENTS)("gives the trace that both parsers give for %s", (name) => {
        const [digest] = String(run(ORACLE, ["xerces", "--digest", corpusFile(name)])).split("\t");
        for (const [, parser] of PARSERS) {
          const lines = traceOf(readFileSync(corpusFile(name)), { parser }).map(
            (event) => `${JSON.stringify(event)}\n`,
          );
          expect(sha256(lines.join(""))).toBe(digest);
        }
      });
    });

    describeWith(xmllint, "install xmllint (Debian's libxml2-utils) to compare with it")("xmllint", () => {
      describe.each(DOCUMENTS)("on %s", (name) => {
        const file = corpusFile(name);

        test.each(["--c14n", "--exc-c14n"])("writes the same bytes for %s", (flag) => {
          expect(sha256(xmlpipe("format", flag, file))).toBe(sha256(run(xmllint, [flag, file])));
        });

        test("finds the same canonical form in a copy", () => {
          expect(sha256(run(xmllint, ["--c14n", "-"], xmlpipe("filter", file)))).toBe(
            sha256(run(xmllint, ["--c14n", file])),
          );
        });

        test.each([
          "//*",
          "/*/*[2]//*[@*][1]",
          "//*[@type and not(starts-with(@type,'a'))]/@*",
          "//*[@xml:lang!='fi' or contains(@name,'e')]",
        ])("counts the same for %s", (path) => {
          expect(Number(xmlpipe("select", "--count", path, file))).toBe(
            Number(run(xmllint, ["--dtdattr", "--xpath", `count(${path})`, file])),
          );
        });
      });
    });
  },
);
