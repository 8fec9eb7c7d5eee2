// The flags of `filter` that make stages.
import type { Command } from "commander";
import { isWhitespace, XmlError } from "@xmlpipe/core";
import { BaseReceiver, chain, type Stage } from "@xmlpipe/receiver";
import {
  drop,
  type EditOptions,
  insert,
  type InsertOptions,
  keep,
  setValue,
  sortBy,
  unique,
  unwrap,
} from "@xmlpipe/select";
import { parseFragment, type XmlNode } from "@xmlpipe/tree";
import { parseTreePath } from "@xmlpipe/xpath";
import { UsageError } from "../failures";
import { parseAssignment } from "../flags";
import type { PathWatch } from "../path-watch";
import { compute } from "./compute";
import { put } from "./put";
import { parseRenaming, rename } from "./rename";

/**
 * The edits that the flags ask for. One list collects them all, and not one list for each flag, to keep the order of
 * the command line.
 */
export class Edits {
  /** Whether there is an edit such as `--set`, which implies `--preserve` and must match. */
  hasRequiredEdit = false;
  private readonly steps: ((watch: PathWatch) => Stage | Stage[])[] = [];
  private readonly kept: string[] = [];

  constructor(private readonly command: Command) {
    command
      .optionsGroup("Removing and renaming:")
      .option("--drop <path>", "remove these elements, attributes, text or comments", (path) =>
        this.steps.push((watch) => drop(path, watch.optionsFor("--drop", path))),
      )
      .option("--keep <path>", "keep only these elements, inside their ancestors; may be repeated", (path) =>
        this.keep(path),
      )
      .option("--unwrap <path>", "remove these elements' tags and keep their content", (path) =>
        this.steps.push((watch) => unwrap(path, watch.optionsFor("--unwrap", path))),
      )
      .option(
        "--rename <old=new>",
        "rename elements, or attributes with @old; old may also be a path",
        (text) => {
          const names = parseRenaming(text);
          this.steps.push((watch) => rename(names, watch));
        },
      )
      .option("--strip-comments", "remove comments")
      .option(
        "--strip-doctype",
        "remove the DOCTYPE, and write out its entities and default attributes; for those of an external DTD, add --load-external",
      )
      .option(
        "--remove-namespaces",
        "remove namespace declarations and the prefixes of names; xml: and prefixes inside values stay",
      );

    command.optionsGroup("Setting values (implies --preserve; the path must match):");
    this.addRequired("--set", "value", "set these elements' text, or set or add an attribute", setValue);
    this.addRequired("--put", "value", "like --set, but create the element if it is missing", put);
    this.addRequired(
      "--compute",
      "expression",
      "like --set, but compute the value from each match, as in 'price=. * 2'",
      compute,
    );

    command.optionsGroup("Adding elements (implies --preserve; the path must match):");
    this.addInsert("--append", "end", "add the XML at the end of each match");
    this.addInsert("--prepend", "start", "add the XML at the start of each match");
    this.addInsert("--before", "before", "add the XML before each match");
    this.addInsert("--after", "after", "add the XML after each match");

    command.optionsGroup("Ordering (implies --preserve; the path must match):");
    this.addRequired(
      "--sort",
      "key",
      "sort the matches among their siblings; number(…) sorts by value",
      sortBy,
    );
    this.addRequired("--unique", "key", "keep only the first match with each key", unique);
    command.optionsGroup("Options:");
  }

  /** The stages for one input. */
  stages(watch: PathWatch): Stage[] {
    const stages = this.steps.flatMap((step) => step(watch));
    // Connecting the stages throws for a variable without a value, before any input is read.
    chain(stages, new BaseReceiver());
    return stages;
  }

  private keep(path: string): void {
    const { kept } = this;
    kept.push(path);
    // All `--keep` paths share one stage, since two stages would keep only what both select.
    if (kept.length > 1) return;
    this.steps.push((watch) => keep(kept.join(" | "), watch.optionsFor("--keep", kept.join(" | "))));
  }

  private addRequired(
    flag: string,
    operand: string,
    help: string,
    make: (path: string, value: string, options: EditOptions) => Stage | Stage[],
  ): void {
    this.command.option(`${flag} <path=${operand}>`, help, (text) => {
      const [path, value] = parseAssignment(text);
      this.hasRequiredEdit = true;
      this.steps.push((watch) => {
        if (make === compute) watch.computesWithPrefix ||= parseTreePath(value).prefixes.size > 0;
        return make(path, value, watch.optionsFor(flag, path, true));
      });
    });
  }

  private addInsert(flag: string, at: InsertOptions["at"], help: string): void {
    this.addRequired(flag, "xml", help, (path, text, options) =>
      insert(path, nodesOf(flag, text), { ...options, at }),
    );
  }
}

/** The nodes that a flag such as `--append` adds, without the white space around them. */
function nodesOf(flag: string, text: string): XmlNode[] {
  const usage = `${flag} takes one or more XML elements after the =`;
  let nodes;
  try {
    // A declaration must come first.
    nodes = parseFragment(text.replace(/^\s+(?=<\?xml\s)/, ""));
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const place = error.line > 0 ? `at ${error.line}:${error.column}, ` : "";
    throw new UsageError(`${usage}: ${place}${error.fault}`);
  }
  if (nodes.some((node) => typeof node === "string" && !isWhitespace(node))) {
    throw new UsageError(`${usage}, and no text outside them; to set text, use --set`);
  }
  while (typeof nodes[0] === "string") nodes.shift();
  while (typeof nodes.at(-1) === "string") nodes.pop();
  if (nodes.length === 0) throw new UsageError(usage);
  return nodes;
}
