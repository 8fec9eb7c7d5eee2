// The types of the arguments that listeners of SaxesProxy and SaxJsProxy get.
import type { PackageOptions, TagAttribute } from "./package-proxy";

/** `With` under `xmlns: true`, `Without` if the option is false or absent, and either if its value is not known at compile time. */
type ByXmlns<Options extends PackageOptions, With, Without> = "xmlns" extends keyof Options
  ? Options["xmlns"] extends true
    ? With
    : true extends Options["xmlns"]
      ? With | Without
      : Without
  : Without;

interface Named<Value> {
  name: string;
  attributes: Record<string, Value>;
}
type Resolved = Pick<TagAttribute, "prefix" | "local" | "uri"> & { ns: Record<string, string> };
type Tag<Options extends PackageOptions> = ByXmlns<Options, Named<TagAttribute> & Resolved, Named<string>> & {
  isSelfClosing: boolean;
};
type PlainAttribute = Pick<TagAttribute, "name" | "value">;

interface CommonEvents<Options extends PackageOptions> {
  doctype: string;
  opentagstart: Named<never>;
  opentag: Tag<Options>;
  text: string;
  cdata: string;
  comment: string;
  end: undefined;
}

/** The argument of each event of `saxes`. */
export interface SaxesEvents<Options extends PackageOptions> extends CommonEvents<Options> {
  attribute: ByXmlns<Options, Omit<TagAttribute, "uri">, PlainAttribute>;
  closetag: Tag<Options>;
  processinginstruction: { target: string; body: string };
}

/** The argument of each event of `sax`. */
export interface SaxJsEvents<Options extends PackageOptions> extends CommonEvents<Options> {
  attribute: ByXmlns<Options, TagAttribute, PlainAttribute>;
  closetag: string;
  opennamespace: { prefix: string; uri: string };
  closenamespace: { prefix: string; uri: string };
  opencdata: undefined;
  closecdata: undefined;
  processinginstruction: { name: string; body: string };
}
