// The reference, which `npm run reference` makes of the published types and their doc comments.
import { readFileSync } from "node:fs";
import { Application, Comment, CommentTag, Converter, ReflectionKind } from "typedoc";

/** The names of `xmlpipe` itself, by job and the most used first. Each of the other entry points is one job. */
const GROUPS = {
  "Reading records and objects": `records parseObject parseDocument asBoolean asNumber each collectMatches collectRecords countMatches
    RecordOptions ParseObjectOptions ObjectOptions MatchOptions XmlObject XmlValue TypedValue NillableValue`,
  "Documents and elements":
    "XmlDocument XmlElement xml parseFragment DocumentOptions XmlNode Ancestor TemplateValue",
  "Changing a stream": `transform transformString transformStream update edit setValue insert drop keep unwrap sortBy unique split
    editStartTags renameElements renameAttributes moveNamespace removeNamespaces reduceNamespaces repairNamespaces
    stripComments stripDoctype stripInstructions stripWhitespace joinText
    TransformOptions EditOptions UpdateOptions EditResult InsertOptions SplitOptions StartTag Renaming`,
  "Writing XML": "serialize stringifyObject XmlWriter XmlSerializer OutputOptions SerializeOptions",
  Paths: "describePath PathOptions PathBranch",
  Parsing: `parse parseStream createParser decompress ParseOptions Parser XmlSource EntityRequest EntityContent DocumentType Declaration`,
  "Errors and limits": "XmlError XmlErrorCode FaultDetails Remedy Location printable Limits DEFAULT_LIMITS",
  "Receivers and filters": `Receiver BaseReceiver ProxyReceiver StartTagFilter Stage chain sendContent tee Recorder checkEvents ReceiverOptions
    NamePool QName Configuration PipelineConfiguration SourceOptions LocationProvider packLocation TypeCode IS_DTD_TYPE`,
  "saxes, sax and the DOM":
    "connectSaxes createSaxesParser SaxesProxy SaxJsProxy PackageOptions DomWriter sendDom",
  "Java's SAX": `ContentHandlerProxy ContentHandlerProxyOptions ProxyLocator TraceListener ReceivingContentHandler TypedContentHandler
    TypeInfo TypeInfoProvider XMLReader XMLFilterImpl saxFilter SaxReader DefaultHandler ContentHandler LexicalHandler DTDHandler DeclHandler
    ErrorHandler EntityResolver EntityResolver2 InputSource DocumentHandler DocumentHandlerProxy NamespaceSupport
    Locator Locator2 LocatorImpl Locator2Impl SAXException SAXParseException SAXNotRecognizedException SAXNotSupportedException`,
  "Java's attribute lists": `AttributeCollection AttributeInfo Attribute AttributeSource Attributes Attributes2 AttributesImpl
    Attributes2Impl AttributeList AttributeListImpl XMLAttributesImpl XMLQName XMLAttrList`,
};

/** Types that public signatures name, and that a reader must see though they cannot be imported. */
const UNEXPORTED =
  `AnyHandler BlobLike Bytes Chunk Content ContextOptions DomNode Field ForeignList HeldRange Input KeySource LayoutOptions MarkupNode NodeName
  PathVariables Picked ReadTypedOptions ResolvedEntity ResponseLike RootOptions SaxesEvents SaxesParserLike SaxJsEvents Selected SelectedOf Shape
  Signal SignatureObject SignOptions SlotName StepMatch Text TypesOptions VerifyOptions WebStream WriteTypedOptions`.split(
    /\s+/,
  );
const UNEXPORTED_TITLE = "Types without an export";

/** The other entry points have only names that `xmlpipe` has too. */
const ENTRY_POINTS = [".", "./node", "./validator", "./binding", "./signature"];
const { exports } = JSON.parse(readFileSync("package.json", "utf8"));

function groupByJob({ project }, logger) {
  const groups = new Map(
    Object.entries(GROUPS).flatMap(([group, names]) => names.split(/\s+/).map((name) => [name, group])),
  );
  project.children.forEach((entry, i) => (entry.name = `xmlpipe${ENTRY_POINTS[i].slice(1)}`));
  const children = project.children[0].children.filter(({ name }) => name !== UNEXPORTED_TITLE);
  for (const child of children) {
    if (!groups.has(child.name)) logger.error(`${child.name} needs a group in typedoc.config.mjs`);
    child.comment ??= new Comment();
    child.comment.blockTags.push(
      new CommentTag("@group", [{ kind: "text", text: groups.get(child.name) ?? "" }]),
    );
  }
  const order = [...groups.keys()];
  project.children[0].childrenIncludingDocuments.sort(
    (a, b) => order.indexOf(a.name) - order.indexOf(b.name),
  );
  for (const name of order) {
    if (!children.some((child) => child.name === name))
      logger.error(`${name} has a group, but is not exported`);
  }
}

/** Takes out what only our own classes use. It comes late, as comments are inherited through such classes. */
function prune({ project }) {
  for (const item of Object.values(project.reflections)) {
    const isHidden =
      item.parent?.name === UNEXPORTED_TITLE
        ? !UNEXPORTED.includes(item.name)
        : /^(\[[A-Z]+\]|table)$/.test(item.name);
    if (isHidden) project.removeReflection(item);
  }
}

/** Each name needs a comment, and so does each member of an export. TypeDoc's own check would ask for one on every overload. */
function checkComments(project, logger) {
  const names = project.getReflectionsByKind(ReflectionKind.Module).flatMap(({ children }) => children);
  const members = names.flatMap(({ parent, children = [] }) =>
    parent.name === UNEXPORTED_TITLE ? [] : children,
  );
  for (const item of new Set([...names, ...members])) {
    if (item.kindOf([ReflectionKind.Module, ReflectionKind.Constructor])) continue;
    // TypeDoc does not follow a comment through Pick.
    if (item.inheritedFrom?.name.startsWith("Pick.")) continue;
    if (![item, ...item.getAllSignatures()].some(({ comment }) => comment?.summary.length > 0)) {
      logger.error(`${item.getFriendlyFullName()} has no doc comment`);
    }
  }
}

function arrange(app) {
  app.on(Application.EVENT_VALIDATE_PROJECT, (project) => checkComments(project, app.logger));
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, (context) => groupByJob(context, app.logger));
  app.converter.on(Converter.EVENT_RESOLVE_END, prune, -50);
}

export default {
  entryPoints: ENTRY_POINTS.map((name) => exports[name].types),
  tsconfig: "scripts/tsconfig.reference.json",
  out: "build/reference",
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  sortEntryPoints: false,
  groupOrder: [...Object.keys(GROUPS), "*"],
  navigation: { includeGroups: true },
  treatWarningsAsErrors: true,
  internalModule: UNEXPORTED_TITLE,
  plugin: ["typedoc-plugin-missing-exports", arrange],
};
