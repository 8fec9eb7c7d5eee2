// Hand-made events with two top-level elements, with the well-formed option off and on.
import { Configuration, ContentHandlerProxy, XmlError } from "xmlpipe";

for (const requireWellFormed of [false, true]) {
  console.log(`requireWellFormed: ${String(requireWellFormed)}`);
  const configuration = new Configuration();
  const proxy = new ContentHandlerProxy(
    { startElement: (_uri, name) => console.log(`  got ${name}`) },
    { requireWellFormed },
  );
  proxy.setPipelineConfiguration(configuration.makePipelineConfiguration());
  try {
    proxy.open();
    for (const name of ["first", "second"]) {
      proxy.startElement(configuration.getNamePool().allocate("", "", name), -1, 0, 0);
      proxy.startContent();
      proxy.endElement();
    }
    proxy.close();
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    console.log(`  ${error.code}: ${error.message}`);
  }
}
