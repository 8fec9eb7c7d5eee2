// Stands in for the parser's load-saxes.ts in the ES modules, which have no `require`. A bundler drops it if it is unused.
import { SaxesParser } from "saxes";

export const loadSaxes = () => ({ SaxesParser });
