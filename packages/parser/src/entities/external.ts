import { checkOptions, decodeUtf8, indexOfForbidden, STRING, XmlError } from "@xmlpipe/core";
import { InputDecoder } from "../encoding/input";
import { locationOf } from "../run/hooks";
import type { Entity } from "../run/model";
import type { EntityContent, EntityRequest } from "../run/options";
import type { Run, Where } from "../run/run";
import { checkChunk } from "../text/chunks";

/** Text with each line end as a line feed. */
export function normalizeLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** Throws at the first character that XML forbids. `location` is where the text starts. */
export function checkCharacters(run: Run, text: string, location: number): void {
  const index = indexOfForbidden(text);
  if (index >= 0) {
    run.failCharacter(text.charCodeAt(index), run.locationAfter(location, text.slice(0, index)));
  }
}

const requested = new WeakMap<EntityRequest, Entity>();

/** The entity that a request is for. */
export const entityForRequest = (request: EntityRequest): Entity | undefined => requested.get(request);

function request(run: Run, entity: EntityRequest, where: Where): EntityContent | null {
  try {
    return run.options.resolveEntity?.(entity) ?? null;
  } catch (error) {
    // xmlpipe's own resolvers do not know where the reference is, so the location is added here.
    if (error instanceof XmlError && error.code === "entity-refused") {
      run.fail(error.code, error.fault, where, ...error.remedies);
    }
    throw error;
  }
}

/** An entity's replacement text, or null if it is external and stays unread. The resolver is asked only once. */
export function replacementText(run: Run, entity: Entity, where: Where): string | null {
  const { publicId, systemId } = entity;
  if (systemId === null || entity.requested) return entity.text;
  entity.requested = true;
  const asked = { publicId, systemId };
  requested.set(asked, entity);
  const answer = request(run, asked, where);
  if (answer === null) return null;
  const isOnlyAddress =
    typeof answer === "string"
      ? entity.name === "[dtd]" && /^[^<%\s]+$/.test(answer)
      : "systemId" in Object(answer) && !("content" in answer);
  if (isOnlyAddress) {
    run.fail(
      "bad-input",
      `the resolver gave only an address for ${systemId}; read the file, and give its text, its bytes or { content, systemId }`,
      where,
    );
  }
  const source = typeof answer === "object" && "content" in answer ? answer : { content: answer };
  checkChunk(source.content);
  checkOptions(source, { systemId: STRING, encoding: STRING });

  entity.base = source.systemId ?? systemId;
  const number = run.locations.addEntity(entity.base);
  let text = "";
  const input = new InputDecoder(
    run,
    {
      begin({ version, line, column }) {
        if (version === "1.1" && !run.xml11) {
          run.fail("bad-declaration", `${systemId} is XML 1.1, but the document is XML 1.0`, where);
        }
        entity.start = run.locations.pack(number, line, column) || locationOf(where);
      },
      feed: (bytes, known) => (text += known ?? decodeUtf8(bytes)),
      halt: () => run.locationAfter(entity.start, text),
    },
    number,
    source.encoding ?? undefined,
  );
  input.write(source.content);
  input.end();
  checkCharacters(run, text, entity.start);
  run.externalLength += text.length;
  return (entity.text = normalizeLineEnds(text));
}
