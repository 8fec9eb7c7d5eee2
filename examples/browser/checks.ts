import type { Stage, XmlError } from "xmlpipe";
import { compileSchema, validate } from "xmlpipe/validator";
import type { Fault } from "./messages";

/** The stage that validates by these files. One that another includes or imports is found by its name. */
export async function validation(files: readonly File[], onError: (fault: XmlError) => void): Promise<Stage> {
  const sources = await Promise.all(
    files.map(async (file) => ({ content: new Uint8Array(await file.arrayBuffer()), systemId: file.name })),
  );
  const schema = compileSchema(sources, {
    resolveEntity: (wanted) =>
      sources.find(({ systemId }) => systemId === wanted.systemId.split("/").pop()) ?? null,
  });
  return validate(schema, { onError });
}

/** An error in the page's own words, since its advice is about options that the page does not have. */
export function faultOf({ column, excerpt, fault, line, remedies, systemId }: XmlError, file: File): Fault {
  const place = [
    systemId !== file.name && systemId,
    line > 0 && `line ${line}`,
    column > 0 && `column ${column}`,
  ];
  const isRepairable = remedies.some(({ option }) => option === "recover");
  return {
    place: place.filter(Boolean).join(", "),
    text: isRepairable ? `${fault}. To read on, tick “Repair”.` : fault,
    excerpt,
  };
}
