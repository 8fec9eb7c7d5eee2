import { isNCName } from "@xmlpipe/core";
import { quoted } from "../report/wording";
import type { IdentityConstraint, IdentityPath, NameTest } from "../schema/components";
import type { SchemaNode } from "../schema/document";
import { type Context, Phase } from "./context";

/** The constraint for a `<unique>`, `<key>` or `<keyref>`. */
export function compileConstraint(context: Context, node: SchemaNode): IdentityConstraint {
  const [selector, ...fields] = node.children;
  const paths = pathsOf(context, selector);
  const endings = [...new Set(paths.map(({ steps }) => steps.at(-1)?.name ?? null))];
  const parts = fields.map((field) => ({ text: field.get("xpath") ?? "", paths: pathsOf(context, field) }));
  const constraint: IdentityConstraint = {
    kind: node.name,
    name: context.nameOf(node),
    selector: paths,
    fields: parts,
    endings: endings.every((name) => name !== null) ? endings : null,
    reach: parts
      .flatMap((part) => part.paths)
      .reduce((most, { isDeep, steps }) => Math.max(most, isDeep ? Infinity : steps.length), 0),
    isReferredTo: false,
    target: null,
  };
  if (context.constraints.has(constraint.name)) {
    node.fail(`there is a unique, key or keyref named ${constraint.name.localName} already`);
  }
  context.constraints.set(constraint.name, constraint);
  const refer = node.get("refer");
  if (refer === undefined) return constraint;
  context.later(Phase.Checks, () => {
    const target = context.constraints.get(context.names.intern(...context.reference(node, refer)));
    if (target === undefined || target.kind === "keyref") {
      return node.fail(`there is no key or unique named ${refer}`);
    }
    if (target.fields.length !== fields.length) {
      node.fail(`the keyref has ${fields.length} fields, but ${refer} has ${target.fields.length}`);
    }
    constraint.target = target;
    target.isReferredTo = true;
  });
  return constraint;
}

function pathsOf(context: Context, node: SchemaNode): IdentityPath[] {
  const xpath = node.get("xpath") ?? "";
  const fail = (): never =>
    node.fail(
      `found the xpath ${quoted(xpath)}, but expected steps such as ${node.name === "field" ? "a/b or a/@c" : "a/b or .//a"}`,
    );

  function testOf(text: string): NameTest {
    const parts = text.split(":");
    const [prefix, localName] = parts.length === 1 ? [null, text] : parts;
    if (
      parts.length > 2 ||
      (localName !== "*" && !isNCName(localName)) ||
      (prefix !== null && !isNCName(prefix))
    ) {
      fail();
    }
    const uri =
      prefix === null
        ? ""
        : node.resolve(prefix) || node.fail(`the prefix ${prefix} in the xpath is not declared`);
    if (localName !== "*") return { uri, name: context.names.intern(uri, localName) };
    context.names.intern(uri, "");
    return { uri: prefix === null ? null : uri, name: null };
  }

  return xpath.split("|").map((side) => {
    const deep = /^ ?\. ?\/\//.exec(side)?.[0] ?? "";
    const steps = side
      .slice(deep.length)
      .split("/")
      .map((step) => step.trim());
    const attribute =
      node.name === "field" ? /^(?:@|attribute ?::) ?(.*)/.exec(steps[steps.length - 1]) : null;
    if (attribute !== null) steps.pop();
    return {
      isDeep: deep !== "",
      steps: steps.filter((step) => step !== ".").map((step) => testOf(step.replace(/^child ?:: ?/, ""))),
      attribute: attribute && testOf(attribute[1]),
    };
  });
}
