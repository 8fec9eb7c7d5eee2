// What some tests compare with, but CI cannot fetch. Run as a script, this lists what is missing.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

const SHARED = resolve(__dirname, "../../shared");

/** By the variable that names it: its place in the folder `shared` beside the clone, and what it is. */
const MATERIAL = {
  XMLCONF: ["xmlconf", "the W3C XML conformance suite"],
  XSDTESTS: ["xsdtests", "the W3C XML Schema suite"],
  REAL_SCHEMAS: ["schemas", "a folder of real schemas with samples"],
  XPATH_CASES: ["xpath", "the XPath cases of jaxen and libxml2"],
  SIGNATURE_VECTORS: ["signatures", "the interoperability vectors of XML Signature"],
  XERCES_ORACLE: ["oracles/oracle", "the program that asks Xerces-J"],
};

type Variable = keyof typeof MATERIAL;

export const placeOf = (variable: Variable): string =>
  resolve(process.env[variable] ?? join(SHARED, MATERIAL[variable][0]));

/** Whether somebody meant to supply it, so that its absence is a mistake. */
export const isExpected = (variable: Variable): boolean => variable in process.env || existsSync(SHARED);

export const howToSupply = (variable: Variable): string =>
  `set ${variable} to ${MATERIAL[variable][1]}; see CONTRIBUTING.md`;

if (require.main === module) {
  const missing = (Object.keys(MATERIAL) as Variable[]).filter((variable) => !existsSync(placeOf(variable)));
  if (missing.length > 0) console.log("The tests that need outside material were skipped. To run them:");
  for (const variable of missing) console.log(`- ${howToSupply(variable)}`);
}
