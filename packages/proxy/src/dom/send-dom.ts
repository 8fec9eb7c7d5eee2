import { checkValue, declaredPrefix, isWhitespace, RECEIVER, shorten, XmlError } from "@xmlpipe/core";
import { Configuration, type PipelineConfiguration, type Receiver, ReceiverOptions } from "@xmlpipe/receiver";
import { SaxTags } from "../sax-tags";
import { type AnyNode, CONTAINER, type DomNode, type Named, NodeType } from "./dom";

/** A node's name for SAX. It is built from the parts, because an HTML document gives `nodeName` in capitals. */
const saxName = ({
  namespaceURI,
  prefix,
  localName,
}: Named): { uri: string; localName: string; qName: string } => ({
  uri: namespaceURI ?? "",
  localName,
  qName: prefix ? `${prefix}:${localName}` : localName,
});

/** xmldom keeps the quotes of an id. */
const idOf = (id: string | null): string | null => id?.replace(/^(["'])([^]*)\1$/, "$2") || null;

/**
 * Sends a node of any W3C DOM to a receiver as a whole document, from `open` to `close`. An element takes along the
 * namespace declarations of its ancestors, and those that its names lack are added. The node must not change meanwhile.
 *
 * An `xmlns` that you set with `setAttribute` becomes the namespace of the elements that were made without one. The
 * events have no positions.
 */
export function sendDom(node: DomNode, receiver: Receiver): void {
  checkValue(node, CONTAINER, "the node");
  checkValue(receiver, RECEIVER, "the receiver");
  const pipe = new Configuration().makePipelineConfiguration();
  const tags = new SaxTags(pipe.getNamePool());
  const top = node as AnyNode;
  receiver.setPipelineConfiguration(pipe);
  receiver.setSystemId(null);
  receiver.open();
  receiver.startDocument(top.nodeType === NodeType.Fragment ? ReceiverOptions.FRAGMENT : 0);
  mapInherited(top, tags);
  /** The outermost open element that has `xmlns` as a plain attribute, or null. */
  let declarer = declarerAround(top);
  // The walk follows the DOM's own links, so it needs no stack.
  for (let at: AnyNode | null = top; at !== null;) {
    if (declarer === null && hasPlainDeclaration(at)) declarer = at;
    start(at, tags, receiver, pipe, declarer !== null);
    let next: AnyNode | null = at.firstChild;
    for (; !next && at !== null; at = at.parentNode) {
      if (at.nodeType === NodeType.Element) {
        tags.end();
        receiver.endElement();
      }
      if (at === declarer) declarer = null;
      if (at === top) break;
      next = at.nextSibling;
    }
    at = next ?? null;
  }
  receiver.endDocument();
  receiver.close();
}

/** Maps the prefixes in scope at a node. It goes from the inside out, because the first declaration of a prefix wins. */
function mapInherited(node: AnyNode, tags: SaxTags): void {
  for (let at: AnyNode | null = node; at?.nodeType === NodeType.Element; at = at.parentNode) {
    for (const attribute of Array.from(at.attributes)) {
      const prefix = declaredPrefix(saxName(attribute).qName);
      if (prefix !== null) tags.map(prefix, attribute.value);
    }
  }
}

/** Whether a node is an element without a namespace that has `xmlns` as a mere attribute, as after `createElement` and `setAttribute`. */
const hasPlainDeclaration = (node: AnyNode): boolean =>
  node.nodeType === NodeType.Element &&
  !node.namespaceURI &&
  Array.from(node.attributes).some(
    (attribute) => saxName(attribute).qName === "xmlns" && attribute.value !== "",
  );

function declarerAround(node: AnyNode): AnyNode | null {
  for (let at = node.parentNode; at; at = at.parentNode) if (hasPlainDeclaration(at)) return at;
  return null;
}

/** An element's own namespace wins over an attribute that declares another for its prefix. */
function warnOfContradiction(
  element: AnyNode,
  attributes: readonly { qName: string; value: string }[],
  pipe: PipelineConfiguration,
): void {
  const { uri, qName } = saxName(element);
  const declaration = attributes.find((each) => declaredPrefix(each.qName) === (element.prefix ?? ""));
  if (declaration === undefined || uri === "" || declaration.value === uri) return;
  const fault = `<${shorten(qName)}> is in ${shorten(uri)}, so its ${declaration.qName}="${shorten(declaration.value)}" is left out`;
  const warning = new XmlError(
    "left-out",
    `${fault}; to put it in that namespace, make it with createElementNS`,
  );
  pipe.warn(warning);
}

/** Sends a node without its children. With `takesDefault`, an element without a namespace takes the default one. */
function start(
  node: AnyNode,
  tags: SaxTags,
  receiver: Receiver,
  pipe: PipelineConfiguration,
  takesDefault: boolean,
): void {
  const { nodeName, nodeValue } = node;
  switch (node.nodeType) {
    case NodeType.Element: {
      const attributes = Array.from(node.attributes, (attribute) => ({
        ...saxName(attribute),
        value: attribute.value,
        type: "CDATA",
        specified: true,
        declared: false,
      }));
      const name = saxName(node);
      warnOfContradiction(node, attributes, pipe);
      // In SAX, an empty local name says that the namespace has not been worked out.
      return tags.send(
        receiver,
        takesDefault && name.uri === "" ? { ...name, localName: "" } : name,
        attributes,
        0,
      );
    }
    case NodeType.Text:
      // xmldom keeps the white space around the root as nodes, and the XML declaration too.
      if (nodeValue !== "" && !(node.parentNode?.nodeType === NodeType.Document && isWhitespace(nodeValue))) {
        receiver.characters(nodeValue, 0, 0);
      }
      return;
    case NodeType.Cdata:
      return receiver.characters(nodeValue, 0, ReceiverOptions.USE_CDATA);
    case NodeType.Instruction:
      if (nodeName !== "xml") receiver.processingInstruction(nodeName, nodeValue, 0, 0);
      return;
    case NodeType.Comment:
      return receiver.comment(nodeValue, 0, 0);
    case NodeType.Doctype: {
      const ids = { publicId: idOf(node.publicId), systemId: idOf(node.systemId) };
      const internalSubset = node.internalSubset || null;
      return receiver.documentType({ name: nodeName, ...ids, internalSubset, declarations: [] }, 0);
    }
    case NodeType.Document:
    case NodeType.Fragment:
      return;
    default:
      throw new XmlError(
        "bad-input",
        `the DOM has a node of type ${node.nodeType}, for which there is no event`,
      );
  }
}
