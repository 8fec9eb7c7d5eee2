import { type Event, EventRelay } from "@xmlpipe/buffers";
import { checkValue, RECEIVER, splitName } from "@xmlpipe/core";
import { repairNamespaces } from "@xmlpipe/filters";
import { INTERNAL, type Receiver, uriInScope } from "@xmlpipe/receiver";
import { bindingsBeyond, type Context, runOf } from "../context";
import { asNode, ORIGIN, walk } from "../nodes";
import type { Content, XmlNode } from "../xml-element";
import { sendNodes } from "./send";

/** Passes events on only while it has a target. */
class Switch extends EventRelay {
  target: Receiver | null = null;

  protected relay(event: Event): void {
    if (this.target !== null) event(this.target);
  }
}

/** The prefixes that nodes use, or that a parsed element among them would declare. The empty prefix is always among them. */
function prefixesIn(nodes: readonly XmlNode[]): Set<string> {
  const prefixes = new Set([""]);
  let latest: Context | null = null;
  walk(nodes, {
    enter({ name, attributes, [ORIGIN]: origin }) {
      for (const qName of [name, ...Object.keys(attributes)]) prefixes.add(splitName(qName)[0]);
      const context = origin?.context ?? null;
      if (context !== latest) for (const [prefix] of bindingsBeyond(context, latest)) prefixes.add(prefix);
      latest = context;
      return true;
    },
  });
  for (const reserved of ["xml", "xmlns"]) prefixes.delete(reserved);
  return prefixes;
}

/**
 * Sends text, elements and other nodes as events into a run that is under way. A filter calls it with `this.next`.
 * As with `append`, a name that the content does not declare takes its namespace from the place. The content is not
 * changed, so it can be sent again, and no white space is added.
 *
 * `sendContent` asks the later stages which namespaces are in scope. If only a receiver of your own follows, it uses
 * those at the parser's position, which differ if a filter has changed a declaration. To prevent that, put
 * `repairNamespaces()` after your filter. To send to a
 * `Recorder`, first call its `setPipelineConfiguration` with your filter's configuration.
 *
 * @example
 * ```ts
 * import { ProxyReceiver, sendContent, transformString, xml } from "xmlpipe";
 *
 * class Signer extends ProxyReceiver {
 *   override endElement(): void {
 *     sendContent(this.next, xml`<by>me</by>`);
 *     this.next.endElement();
 *   }
 * }
 * console.log(transformString("<note>Hello</note>", [(next) => new Signer(next)]));
 * ```
 *
 * ```text
 * <note>Hello<by>me</by></note>
 * ```
 */
export function sendContent(receiver: Receiver, ...content: Content[]): void {
  checkValue(receiver, RECEIVER, "the receiver");
  const nodes = content
    .flat()
    .map(asNode)
    .filter((node) => node !== "");
  const pipe = receiver.getPipelineConfiguration();
  const pool = pipe.getNamePool();
  // `meant` has the URI for each prefix. `declared` has those that the receiver is known to have in scope; the others get a declaration.
  const meant = new Map<string, string>();
  const declared = new Map<string, string>();
  for (const prefix of prefixesIn(nodes)) {
    const uri = uriInScope(receiver, prefix);
    const isKnown = uri !== undefined && (uri !== "" || prefix === "");
    meant.set(prefix, isKnown ? uri : (pipe[INTERNAL].sourceScope?.resolve(prefix) ?? ""));
    if (isKnown) declared.set(prefix, uri);
  }

  // The stage that repairs namespaces learns the place from a start tag that goes no further.
  const output = new Switch();
  const repair = repairNamespaces()(output);
  repair.setPipelineConfiguration(pipe);
  repair.setSystemId(receiver.getSystemId());
  repair.open();
  repair.startElement(pool.allocate("", declared.get("") ?? "", "place"), -1, 0, 0);
  for (const [prefix, uri] of declared) repair.namespace(pool.allocateNamespaceCode(prefix, uri), 0);
  repair.startContent();
  output.target = receiver;
  sendNodes(nodes, repair, { declarations: meant, outer: null, run: runOf(null) });
}
