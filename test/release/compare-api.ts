// Compares a release's types with today's. Classes with private members never match across two copies, so each released
// declaration is restated as if it stood among today's names, and the type checker judges it member by member.
import { join } from "node:path";
import ts from "typescript";

const ROOT = join(__dirname, "../..");
const FILE = join(ROOT, "build/released.d.ts");
const { SyntaxKind: Kind } = ts;

/** What a user supplies and may now be more. Only a program that reads one back, and relies on its old type, can tell. */
const WIDENED = [
  "OutputOptions.method",
  "ParseOptions.resolveEntity",
  "RecordOptions.resolveEntity",
  "TransformOptions.resolveEntity",
  "EntityResolver.resolveEntity",
];

const PATHS = ["a", "a/@b", "a/text()", "a[@b]", "a[@b]/@c", "a | @b"]
  .map((path) => `"${path}"`)
  .concat("string");

/** The checker cannot compare two conditional types until their arguments are known, so these are tried with some. */
const TYPE_ARGUMENTS = {
  "XmlElement.find": PATHS,
  "XmlElement.findAll": PATHS,
  "XmlDocument.find": PATHS,
  "XmlDocument.findAll": PATHS,
  "XmlElement.pick": [
    '{ a: "a"; b: readonly ["b"]; c: string[] }',
    "Record<string, string>",
    "Record<string, string | readonly string[]>",
  ],
};

const has = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind) === true;
const list = (nodes) => (nodes ?? []).map((node) => node.getText()).join(", ");
const generics = (node) => (node.typeParameters ? `<${list(node.typeParameters)}>` : "");
const nameOf = (node) => (node.name ?? node.declarationList?.declarations[0].name)?.getText();
/** As a call signature, whose parameters are checked strictly, unlike a method's. */
const signature = (node, result = node.type?.getText() ?? "void") =>
  `${generics(node)}(${list(node.parameters)}): ${result}`;

/** The released type of each member of a class or interface, its inherited ones included. */
function membersOf(node, declarations) {
  const members = new Map();
  for (const member of node.members) {
    const key =
      member.kind === Kind.Constructor
        ? "new"
        : (has(member, Kind.StaticKeyword) ? "static " : "") + nameOf(member);
    if (member.kind === Kind.IndexSignature || member.kind === Kind.SetAccessor || /^\[[A-Z_]+\]$/.test(key))
      continue;
    members.set(key, [...(members.get(key) ?? []), member]);
  }
  for (const base of node.heritageClauses?.find(({ token }) => token === Kind.ExtendsKeyword)?.types ?? []) {
    const parent = declarations.get(base.expression.getText())?.[0];
    for (const [key, inherited] of parent?.members ? membersOf(parent, declarations) : []) {
      // The lists' protected storage has a type that no user can name.
      const isStorage = parent.typeParameters && has(inherited[0], Kind.ProtectedKeyword);
      if (!members.has(key) && !isStorage && !(key === "new" && has(inherited[0], Kind.ProtectedKeyword)))
        members.set(key, inherited);
    }
  }
  return members;
}

function typeText(owner, overloads) {
  const [first] = overloads;
  if (first.kind === Kind.Constructor)
    return `abstract new ${signature(first, owner).replace(/\): ([^)]*)$/, ") => $1")}`;
  const text =
    first.parameters && first.kind !== Kind.GetAccessor
      ? `{ ${overloads.map((each) => signature(each)).join("; ")} }`
      : first.type?.getText();
  const type = (text ?? first.initializer?.getText() ?? "unknown").replace(/\bthis\b/g, owner);
  return first.questionToken ? `(${type}) | undefined` : type;
}

/** What of a release is gone or narrowed. `api` is its api.d.ts, and `exported` its names by entry point. */
export function breaksOf(api, exported) {
  const source = ts.createSourceFile("api.d.ts", api, ts.ScriptTarget.Latest, true);
  const declarations = new Map();
  for (const node of source.statements.filter(nameOf))
    declarations.set(nameOf(node), [...(declarations.get(nameOf(node)) ?? []), node]);
  const isPublic = new Set(Object.values<string>(exported).flatMap((names) => names.split(" ")));

  // Each name is compared as the first entry point that has it gives it, and must be there in the others.
  const imported = new Set();
  const lines = Object.entries<string>(exported).flatMap(([entry, names]) =>
    names.split(" ").map((name) => {
      const alias = imported.has(name) ? ` as _${entry.slice(8)}_${name}` : "";
      imported.add(name);
      return `import { ${name}${alias} } from "${entry}";`;
    }),
  );
  const checks = [];
  const restate = (check, text) => lines.push(`type _${checks.push(check) - 1} = ${text};`);
  for (const [name, nodes] of declarations) {
    const [node] = nodes;
    const today =
      name +
      (node.typeParameters
        ? `<${node.typeParameters.map((each) => each.default?.getText() ?? "never")}>`
        : "");
    const closed = (text) =>
      (node.typeParameters ?? []).reduce(
        (result, each) =>
          result.replace(new RegExp(`\\b${nameOf(each)}\\b`, "g"), `(${each.default?.getText() ?? "never"})`),
        text,
      );
    if (!isPublic.has(name)) lines.push(node.getText());
    else if (node.kind === Kind.FunctionDeclaration)
      restate({ label: name }, `[typeof ${name}, ${typeText(name, nodes)}]`);
    else if (node.kind === Kind.VariableStatement)
      restate({ label: name }, `[typeof ${name}, ${typeText(name, node.declarationList.declarations)}]`);
    else if (node.kind === Kind.TypeAliasDeclaration)
      restate({ label: name, widens: true }, `[${today}, ${closed(node.type.getText())}]`);
    else {
      const members = membersOf(node, declarations);
      const isInterface = node.kind === Kind.InterfaceDeclaration;
      if (isInterface)
        restate(
          { label: name, known: [...members.keys()], inherits: node.heritageClauses !== undefined },
          `[${today}, unknown]`,
        );
      for (const [key, overloads] of members) {
        const label = `${name}.${key}`;
        if (key === "new") {
          for (const each of overloads.filter((it) => !has(it, Kind.ProtectedKeyword)))
            restate({ label }, `[typeof ${name}, ${closed(typeText(today, [each]))}]`);
          continue;
        }
        if (label in TYPE_ARGUMENTS) {
          lines.push(
            `declare const _now_${name}_${key}: ${today}["${key}"], _then_${name}_${key}: ${typeText(today, overloads)};`,
          );
          for (const argument of TYPE_ARGUMENTS[label]) {
            const results = ["now", "then"].map(
              (when) => `ReturnType<typeof _${when}_${name}_${key}<${argument}>>`,
            );
            restate({ label: `${label}<${argument}>` }, `[${results.join(", ")}]`);
          }
          continue;
        }
        const owner = key.startsWith("static ") ? `typeof ${name}` : today;
        const check = {
          label,
          member: key.replace("static ", ""),
          declaration: overloads[0],
          both: isInterface,
        };
        restate(check, `[${owner}, ${closed(typeText(today, overloads))}]`);
      }
    }
  }
  return judge(lines.join("\n"), checks);
}

function judge(text, checks) {
  const options = { strict: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => (file === FILE ? text : readFile(file));
  const program = ts.createProgram([FILE], options, host);
  const [checker, source] = [program.getTypeChecker(), program.getSourceFile(FILE)];
  const breaks = program
    .getSemanticDiagnostics(source)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  const fits = (from, to) => checker.isTypeAssignableTo(from, to);

  checks.forEach(({ label, member, declaration, both, widens, known, inherits }, i) => {
    const [owner, then] = source.statements
      .find((node) => nameOf(node) === `_${i}`)
      .type.elements.map((node) => checker.getTypeFromTypeNode(node));
    if (known) {
      const required = owner.getProperties().filter(({ flags }) => (flags & ts.SymbolFlags.Optional) === 0);
      const added = required.filter(
        ({ name, declarations }) =>
          !known.includes(name) && !(inherits && declarations[0].parent.name?.text !== label),
      );
      return breaks.push(...added.map(({ name }) => `${label}.${name} is now required`));
    }
    const symbol = member && owner.getProperties().find((each) => checker.symbolToString(each) === member);
    if (member && !symbol) return breaks.push(`${label} is gone`);
    const now = symbol ? checker.getTypeOfSymbol(symbol) : owner;
    const gains = (kind) => has(symbol.declarations[0], kind) && !has(declaration, kind);
    const isRestricted =
      symbol &&
      [
        Kind.PrivateKeyword,
        Kind.ProtectedKeyword,
        Kind.AbstractKeyword,
        ...(both ? [] : [Kind.ReadonlyKeyword]),
      ].some(gains);
    const takesAsMuch = !(both || widens) || fits(then, now);
    const givesNoMore = widens || WIDENED.includes(label) || fits(now, then);
    if (isRestricted || !takesAsMuch || !givesNoMore) breaks.push(`${label} has changed`);
  });
  return breaks;
}
