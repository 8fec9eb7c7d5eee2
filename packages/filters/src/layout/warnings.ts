import { errorAt, shorten } from "@xmlpipe/core";
import type { Receiver } from "@xmlpipe/receiver";

/** Warns that an element has shown its text only after white space in it was changed. */
export function warnOfLateText(stage: Receiver, nameCode: number, locationId: number): void {
  const pipe = stage.getPipelineConfiguration();
  const name = shorten(pipe.getNamePool().getDisplayName(nameCode));
  const fault = `<${name}> turns out to have text here, but the white space before this text has already been changed as indentation`;
  const remedy = { option: "mixedContent", value: name, lead: "to leave it as it is," };
  pipe.warn(errorAt(stage, locationId, "late-text", fault, remedy));
}

/** Warns that indenting or stripping has met an XML Signature. */
export function warnOfSignature(stage: Receiver, locationId: number): void {
  const fault =
    "this XML Signature covers white space too, so it will no longer verify once the layout is changed; keep the signed file, or sign after formatting";
  stage.getPipelineConfiguration().warn(errorAt(stage, locationId, "broken-signature", fault));
}
