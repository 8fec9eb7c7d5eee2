import { checkOptions, isWhitespace, XmlError } from "@xmlpipe/core";
import { type LayoutOptions, ReferenceGuard } from "@xmlpipe/filters";
import { preserving } from "@xmlpipe/preserve";
import {
  BaseReceiver,
  Configuration,
  type DocumentType,
  type PipelineConfiguration,
  type Receiver,
} from "@xmlpipe/receiver";
import { type Destination, OUTPUT_OPTIONS, type OutputOptions, Serialization } from "@xmlpipe/serializer";
import {
  asNode,
  type Context,
  isElement,
  NodeSender,
  ORIGIN,
  type Outside,
  sendMarkup,
  type XmlElement,
  type XmlNode,
} from "@xmlpipe/tree";
import type { DocumentBuilder } from "./document-builder";
import { modelsIn } from "./logged-models";
import { Plan } from "./plan";
import { replay } from "./replay";

/** Sends a plan's tree, and has each of its stretches copied. */
class PlanSender extends NodeSender {
  constructor(
    receiver: Receiver,
    context: Context,
    /** Copies the stretch that an element stands for. Returns false for an ordinary element. */
    private readonly copy: (element: XmlElement, before: () => void) => boolean,
  ) {
    super(receiver, context, context);
  }

  override enter(element: XmlElement, index: number): boolean {
    return !this.copy(element, () => this.sendMarked(index)) && super.enter(element, index);
  }
}

/** A document's root, and how to send what stands around it now. With `endsLines`, a new comment or instruction there ends its line. */
export function partsOf(
  document: DocumentBuilder,
  endsLines: boolean,
): Outside & { readonly root: XmlElement } {
  const { beforeDoctype, doctype, outerLocations, properties, top } = document;
  const children = top.children.map(asNode);
  const hasText = children.some((child) => typeof child === "string" && !isWhitespace(child));
  if (hasText || children.filter(isElement).length !== 1) {
    throw new XmlError(
      "not-well-formed",
      "a document's children must include exactly one element, and no text",
    );
  }
  const rootIndex = children.findIndex(isElement);
  let doctypeIndex = rootIndex;
  while (doctypeIndex > 0 && !beforeDoctype.has(children[doctypeIndex - 1])) doctypeIndex--;
  const send = (receiver: Receiver, nodes: readonly XmlNode[]): void => {
    for (const node of nodes) {
      if (typeof node === "string") receiver.characters(node, 0, 0);
      else if (node.kind !== "element") {
        sendMarkup(node, receiver, outerLocations.get(node) ?? 0);
        if (endsLines && !outerLocations.has(node)) receiver.characters("\n", 0, 0);
      }
    }
  };
  return {
    root: children[rootIndex] as XmlElement,
    properties,
    sendProlog(receiver) {
      send(receiver, children.slice(0, doctypeIndex));
      if (doctype !== null) receiver.documentType(doctype.doctype, doctype.locationId);
      send(receiver, children.slice(doctypeIndex, rootIndex));
    },
    sendEpilog: (receiver) => send(receiver, children.slice(rootIndex + 1)),
  };
}

/** Whether a DOCTYPE can declare an entity whose text was not read. */
const mayLackEntities = ({ systemId, declarations }: DocumentType): boolean =>
  systemId !== null ||
  declarations.some(
    (item) => item.kind.endsWith("-entity") && (item.kind !== "internal-entity" || item.name.startsWith("%")),
  );

/** The tape must keep the whole document. No other limit applies to writing. */
const NO_RECORD_LIMIT = { maxRecordLength: Infinity };

/** The run for one saving. It has a pool of its own, or a document that lives long would fill the pool with names that it no longer has. */
function runAfter(parsing: PipelineConfiguration): PipelineConfiguration {
  const pipe = new Configuration().makePipelineConfiguration();
  pipe.setLocationProvider(parsing.getLocationProvider());
  pipe.setLimits(NO_RECORD_LIMIT);
  pipe.setWarningHandler((warning) => parsing.warn(warning));
  return pipe;
}

/** Writes a document. `edits` are the options that it was parsed with. */
export function save(
  document: DocumentBuilder,
  edits: LayoutOptions,
  destination: Destination,
  options: OutputOptions,
): void {
  checkOptions(options, OUTPUT_OPTIONS);
  const { doctype, log, top } = document;
  const isAnew =
    (options.indent ?? false) !== false || options.method !== undefined || options.newlines === true;
  const preserve = options.preserve ?? !isAnew;
  const layout = options.layout ?? edits.layout ?? true;
  const mixedContent = [...(edits.mixedContent ?? []), ...(options.mixedContent ?? [])];
  const output = { ...options, preserve, layout, mixedContent };
  const pipe = runAfter(document.getPipelineConfiguration());
  const preserver = preserve ? preserving(destination, output, modelsIn(log, pipe.getNamePool())) : null;
  const { head } = preserver?.serializer ?? new Serialization(destination, output);
  const parts = partsOf(document, preserve && layout);
  const context = top[ORIGIN]?.context as Context;
  const plan =
    preserve && !log.hasRepairs && options.comments !== false ? new Plan(log, parts.root, context) : null;

  const recorder = preserver?.recorder(new BaseReceiver());
  const receiver = new ReferenceGuard(head, doctype !== null && mayLackEntities(doctype.doctype));
  recorder?.setPipelineConfiguration(pipe);
  receiver.setPipelineConfiguration(pipe);
  receiver.setSystemId(document.getSystemId());
  // The tape is filled before anything is written, so it must not drop any event: declare all of them held.
  pipe.declareHeld(() => [0, 0]);
  if (recorder !== undefined) replay(log, plan?.stretches ?? new Map(), recorder);

  const sender = new PlanSender(receiver, context, (element, before) => {
    const stretch = plan?.copied.get(element);
    if (stretch === undefined) return false;
    before();
    preserver?.copyStretch(log.location(stretch.first), stretch.hasText);
    return true;
  });
  context.run.saving = pipe;
  try {
    receiver.open();
    receiver.startDocument(parts.properties);
    parts.sendProlog(receiver);
    sender.send([plan?.root ?? parts.root]);
    parts.sendEpilog(receiver);
    receiver.endDocument();
    receiver.close();
  } finally {
    context.run.saving = undefined;
  }
}
