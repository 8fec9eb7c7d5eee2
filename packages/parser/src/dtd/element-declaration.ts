import type { DtdReader } from "./reader";

/** [45] elementdecl, after its keyword. */
export function readElementDeclaration(reader: DtdReader): void {
  reader.requireSpace("after <!ELEMENT");
  const name = reader.name("the element's name");
  reader.requireSpace("after the element's name");
  reader.report({ kind: "element", name, model: readContentSpec(reader) });
}

/** [46] contentspec. */
function readContentSpec(reader: DtdReader): string {
  const keyword = ["EMPTY", "ANY"].find((word) => reader.eat(word));
  if (keyword !== undefined) return keyword;
  reader.expect("(", "or EMPTY or ANY for the element's content");
  const { frame } = reader;
  reader.space();
  return reader.eat("#PCDATA") ? readMixed(reader, frame) : readChildren(reader, frame);
}

/** [51] Mixed, after `(#PCDATA`. */
function readMixed(reader: DtdReader, frame: object): string {
  const names = ["#PCDATA"];
  for (reader.space(); reader.eat("|"); reader.space()) {
    reader.space();
    names.push(reader.name("an element's name"));
  }
  reader.expect(")", "or | in mixed content");
  reader.checkNesting(frame, "a group");
  const repeats = reader.eat("*");
  if (!repeats && names.length > 1) reader.fail("mixed content that names elements must end in )*");
  return `(${names.join("|")})${repeats ? "*" : ""}`;
}

/** [47] children, after the first `(`. Groups go on a stack, so that their depth cannot overflow the call stack. */
function readChildren(reader: DtdReader, frame: object): string {
  const { run } = reader;
  const repetition = (): string => ["?", "*", "+"].find((mark) => reader.eat(mark)) ?? "";
  const model = ["("];
  /** For each open group, its separator once that is known. */
  const separators = [""];
  const frames = [frame];
  for (;;) {
    for (reader.space(); reader.eat("("); reader.space()) {
      model.push("(");
      frames.push(reader.frame);
      if (separators.push("") > Math.max(run.limits.maxDepth, 1000)) {
        run.failLimit("maxDepth", "a content model nests too deeply", reader.here);
      }
    }
    model.push(reader.name("an element's name or ("), repetition());
    for (reader.space(); reader.eat(")"); reader.space()) {
      model.push(")", repetition());
      separators.pop();
      reader.checkNesting(frames.pop() ?? frame, "a group");
      if (separators.length === 0) return model.join("");
    }
    const known = separators[separators.length - 1];
    const separator = (known === "" ? ["|", ","] : [known]).find((mark) => reader.eat(mark));
    if (separator === undefined) reader.fail(`expected ${known || "| or ,"} or ) in the content model`);
    model.push(separator);
    separators[separators.length - 1] = separator;
  }
}
