import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

/** Five real documents of different shapes: the Debian package that has each, and its place under /usr/share. */
const SOURCES = {
  kanjidic2: ["kanjidic-xml", "edict/kanjidic2.xml.gz"],
  gio: ["libgirepository1.0-dev", "gir-1.0/Gio-2.0.gir"],
  scap: ["ssg-debian", "xml/scap/ssg/content/ssg-debian11-ds.xml"],
  gl: ["khronos-api", "khronos-api/gl.xml"],
  mime: ["shared-mime-info", "mime/packages/freedesktop.org.xml"],
};

export const DOCUMENTS = Object.keys(SOURCES);
export const CORPUS = process.env.XML_CORPUS ?? join(tmpdir(), "xml-corpus");

/** fast-xml-parser refuses gio, which has an element named constructor. */
export const OBJECT_DOCUMENTS = DOCUMENTS.filter((name) => name !== "gio");

export const corpusFile = (name: string): string => join(CORPUS, `${name}.xml`);

/** OpenSCAP's schemas, which `scap.xml` and two more documents of its package follow. */
export const SCHEMAS = join(CORPUS, "schemas");
export const SCAP_SCHEMA = join(SCHEMAS, "sds/1.3/scap-source-data-stream_1.3.xsd");

const REAL_SCHEMAS = process.env.REAL_SCHEMAS ?? "../shared/schemas";
/** UBL 2.1, in `xsd`, with some invoices in `samples`. Debian does not have it. */
export const UBL = join(REAL_SCHEMAS, "ubl");
/** ISO 20022's credit transfer, in the same form. */
export const PAIN = join(REAL_SCHEMAS, "pain");

const FOR_VALIDATION = {
  xccdf: ["ssg-debian", "xml/scap/ssg/content/ssg-debian11-xccdf.xml"],
  oval: ["ssg-debian", "xml/scap/ssg/content/ssg-debian11-oval.xml"],
};

/** Unpacks a Debian package, and hands over its /usr/share. It installs nothing. */
function unpack(debianPackage: string, target: string, take: (share: string) => void): void {
  if (existsSync(target)) return;
  const cwd = mkdtempSync(join(tmpdir(), "xmlpipe-"));
  try {
    execFileSync("apt-get", ["download", debianPackage], { cwd, stdio: ["ignore", "ignore", "inherit"] });
    execFileSync("dpkg", ["-x", readdirSync(cwd)[0], "."], { cwd });
    take(join(cwd, "usr/share"));
  } catch (cause) {
    throw new Error(`cannot fetch ${debianPackage}; run apt-get update, or supply ${target}`, { cause });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Fetches what is missing. */
export function obtainCorpus(): void {
  mkdirSync(CORPUS, { recursive: true });
  for (const [name, [debianPackage, path]] of Object.entries({ ...SOURCES, ...FOR_VALIDATION })) {
    unpack(debianPackage, corpusFile(name), (share) => {
      const content = readFileSync(join(share, path));
      writeFileSync(corpusFile(name), path.endsWith(".gz") ? gunzipSync(content) : content);
    });
  }
  unpack("openscap-common", SCHEMAS, (share) =>
    cpSync(join(share, "openscap/schemas"), SCHEMAS, { recursive: true, dereference: true }),
  );
}

if (require.main === module) obtainCorpus();
