// The flags of `select` that shape JSON.
import { type Command, Option } from "commander";
import type { ObjectConversion } from "@xmlpipe/select";
import type { ObjectOptions } from "@xmlpipe/tree";
import { collectValues } from "./flags";
import { Expectation, type PathWatch } from "./path-watch";

export interface JsonFlags extends Pick<ObjectOptions, "mixed" | "trim" | "nil" | "localNames" | "xml"> {
  readonly array?: string[];
  readonly ordered?: string[] | false;
  readonly xmlns?: boolean;
  readonly wrap?: boolean;
}

/** The flags that apply only to whole records in JSON, and not to `--field`, by their property names. */
export const RECORD_FLAGS = ["mixed", "array", "ordered", "xml", "nil", "localNames", "xmlns"] as const;

/** The first of `RECORD_FLAGS` that the user gave. */
export const recordFlagIn = (flags: JsonFlags): string | undefined =>
  RECORD_FLAGS.find((name) => flags[name] !== undefined);

export function addJsonFlags(command: Command): void {
  command
    .optionsGroup("JSON:")
    .option(
      "--array <name>",
      "make this child an array even if it occurs once; order/line also gives []",
      collectValues,
    )
    .option(
      "--ordered <name>",
      "list the content of these elements in order; * means all elements",
      (name, earlier) => collectValues(name, Array.isArray(earlier) ? (earlier as string[]) : []),
    )
    .option("--no-ordered", "accept that an object loses the order of its children")
    .addOption(
      new Option("--mixed <form>", "give mixed content as one string, or in parts").choices([
        "text",
        "xml",
        "parts",
      ]),
    )
    .option("--xml <name>", "give these elements as their inner XML", collectValues)
    .option("--nil", "give null for an element whose xsi:nil is true")
    .option("--local-names", "leave the prefixes out of the keys")
    .option("--xmlns", "add the namespace declarations, which from-json needs")
    .option("--wrap", "put each record under its element's name");
}

/**
 * The options for converting records to JSON. After a call of `expect`, each name in `--array`, `--xml` or `--ordered`
 * gets a warning if it never matches.
 */
export function conversionFor(flags: JsonFlags, watch: PathWatch): ObjectConversion & { expect(): void } {
  const { array: arrays, localNames, mixed, nil, ordered, trim, xml, xmlns: namespaces } = flags;
  const isAllOrdered = ordered !== false && ordered?.includes("*") === true;
  const named = ordered === false || isAllOrdered ? undefined : ordered;
  const expectations = new Map<string, Expectation>();
  for (const [option, entries = []] of Object.entries({ arrays, xml, ordered: named })) {
    for (const entry of entries) {
      const label = `--${option === "arrays" ? "array" : option} ${entry}`;
      const names = entry.split("/").map((name) => name.slice(name.indexOf(":") + 1));
      expectations.set(`${option} ${entry}`, new Expectation(label, names));
    }
  }
  let isExpected = false;
  return {
    options: { arrays, localNames, mixed, namespaces, nil, ordered: isAllOrdered || ordered, trim, xml },
    onMatch(option, entry) {
      (expectations.get(`${option} ${entry}`) as Expectation).matched = true;
    },
    expect() {
      if (!isExpected) for (const expectation of expectations.values()) watch.add(expectation);
      isExpected = true;
    },
  };
}
