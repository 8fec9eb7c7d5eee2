import type { Command } from "commander";
import { XmlError } from "@xmlpipe/core";
import { parseStream } from "@xmlpipe/parser";
import { BaseReceiver } from "@xmlpipe/receiver";
import { addParseFlags, type CommonFlags, outputOption } from "../flags";
import { fileArgument } from "../patterns";
import type { Session } from "../session";

/** One distinct path. */
interface Branch {
  readonly name: string;
  readonly parent: Branch | null;
  count: number;
  children: Map<string, Branch> | null;
  attributes: Set<string> | null;
}

class Outliner extends BaseReceiver {
  private readonly top: Branch = { name: "", parent: null, count: 0, children: null, attributes: null };
  private current = this.top;
  private size = 0;

  override startElement(nameCode: number, _typeCode: number, locationId: number): void {
    const name = this.names.getDisplayName(nameCode);
    const siblings = (this.current.children ??= new Map<string, Branch>());
    let branch = siblings.get(name);
    if (branch === undefined) {
      this.countPath(locationId);
      branch = { name, parent: this.current, count: 0, children: null, attributes: null };
      siblings.set(name, branch);
    }
    branch.count++;
    this.current = branch;
  }

  override attribute(nameCode: number): void {
    (this.current.attributes ??= new Set()).add(this.names.getDisplayName(nameCode));
  }

  override endElement(): void {
    this.current = this.current.parent ?? this.top;
  }

  private countPath(locationId: number): void {
    const pipe = this.getPipelineConfiguration();
    if (++this.size <= pipe.getLimits().maxNames) return;
    throw new XmlError("limit-exceeded", "there are too many distinct paths", {
      systemId: this.getSystemId(),
      line: pipe.getLocationProvider().getLineNumber(locationId),
      column: pipe.getLocationProvider().getColumnNumber(locationId),
      remedies: [{ option: "maxNames", lead: "if the file is sound," }],
    });
  }

  /** A line for each path, with children after their parent. */
  *lines(): Iterable<string> {
    const pending = [{ branch: this.top, path: "" }];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const { branch, path } = next;
      const attributes = [...(branch.attributes ?? [])].map((name) => ` @${name}`).join("");
      if (branch !== this.top) {
        yield `${String(branch.count).padStart(9)}  ${path}${attributes && ` ${attributes}`}\n`;
      }
      for (const child of [...(branch.children?.values() ?? [])].reverse()) {
        pending.push({ branch: child, path: `${path}/${child.name}` });
      }
    }
  }
}

export function addOutline(program: Command, session: Session): void {
  const command = program
    .command("outline")
    .description("list each element path with its count and attributes")
    .addArgument(fileArgument())
    .addOption(outputOption());
  addParseFlags(command, ["outline dump.xml.gz"]).action(
    async (file: string | undefined, flags: CommonFlags) => {
      const [{ source, options }] = session.inputs([file], flags, false);
      const outliner = new Outliner();
      await parseStream(source, outliner, options);
      await session.print(outliner.lines(), flags);
    },
  );
}
