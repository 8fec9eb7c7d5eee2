// How the elements of a document were written, for the new elements that are written like them.
import { countWhile, detach } from "@xmlpipe/core";
import { trailingIndentOf } from "@xmlpipe/filters";
import { ANY_NAME, type Models, Shows, showsByCount } from "@xmlpipe/preserve";
import { type ElementText, type NamePool, ReceiverOptions, type TagText } from "@xmlpipe/receiver";
import type { XmlElement } from "@xmlpipe/tree";
import { Entry, type EventLog } from "./event-log";

const { DEFAULTED_ATTRIBUTE, SELF_CLOSING, USE_CDATA } = ReceiverOptions;

/** Whether nothing at all stands between an element's two tags, or it has only one. */
function isEmpty(log: EventLog, start: number): boolean {
  let next = start + 1;
  while (log.isTagPart(next)) next++;
  return next === log.endOf(start);
}

function tagTextOf(log: EventLog, start: number): TagText {
  const text = log.textOf(start);
  return {
    // The root's entry also has the white space in front of it.
    text: detach(text.slice(Math.max(text.indexOf("<"), 0))),
    column: (log.values[start] as XmlElement).column,
    isEmptyPair: (log.properties(start) & SELF_CLOSING) === 0 && isEmpty(log, start),
  };
}

/** How an element was written; undefined if the input does not have that text. */
export function elementTextOf(log: EventLog, start: number): ElementText | undefined {
  if (log.hasRepairs || log.isInEntity(start)) return undefined;
  const texts = new Map<string, string[]>();
  let run = "";
  let sent = 0;
  for (let i = start + 1; i < log.endOf(start); i++) {
    const kind = log.kind(i);
    if (kind === Entry.Start) i = log.endOf(i);
    if (kind === Entry.Text) {
      run = log.values[i] as string;
      sent = 0;
    } else if (kind !== Entry.MoreText) continue;
    sent += log.code(i);
    if (log.isInEntity(i) || (log.properties(i) & USE_CDATA) !== 0) continue;
    const piece = run.slice(sent - log.code(i), sent);
    if (texts.get(piece)?.push(log.textOf(i)) === undefined) texts.set(piece, [log.textOf(i)]);
  }
  const special = [...texts].filter(([, spellings]) => spellings.some((written) => /[&>]/.test(written)));
  return {
    ...tagTextOf(log, start),
    texts: new Map(special.map(([piece, spellings]) => [piece, spellings.map(detach)])),
  };
}

const startsLine = (log: EventLog, start: number): boolean =>
  log.kind(start - 1) === Entry.Text && trailingIndentOf(log.values[start - 1]) !== null;

/** For each habit, the indexes of the start tags that show it. */
type Lists = (number[] | undefined)[];

/** The lists by qualified name, and under "" those of all names. */
function listModels(log: EventLog): Map<string, Lists> {
  const all: Lists = [];
  const byName = new Map([["", all]]);
  const add = (start: number, shows: Shows): void => {
    const name = log.names.getDisplayName(log.code(start));
    const lists = byName.get(name) ?? [];
    byName.set(name, lists);
    (lists[shows] ??= []).push(start);
    (all[shows] ??= []).push(start);
  };
  for (let start = 0; start < log.length; start++) {
    if (log.kind(start) !== Entry.Start || log.isInEntity(start)) continue;
    let count = 0;
    for (let i = start + 1; log.isTagPart(i); i++) {
      if ((log.properties(i) & DEFAULTED_ATTRIBUTE) === 0) count++;
    }
    if (count > 0) add(start, showsByCount(count));
    if (isEmpty(log, start)) add(start, Shows.EmptyElement);
  }
  // As in a stream, other names follow only the tags that are typical, if the file has any; see `LatestModels.note`.
  const selfClosing = (all[Shows.EmptyElement] ?? []).filter(
    (start) => (log.properties(start) & SELF_CLOSING) !== 0,
  );
  if (selfClosing.length > 0) all[Shows.EmptyElement] = selfClosing;
  for (const shows of [Shows.OneAttribute, Shows.SeveralAttributes]) {
    const onOwnLines = (all[shows] ?? []).filter((start) => startsLine(log, start));
    if (onOwnLines.length > 0) all[shows] = onOwnLines;
  }
  return byName;
}

const listsByLog = new WeakMap<EventLog, Map<string, Lists>>();

/** A document's models, for a run with the pool `names`. They are listed when the first new tag is written. */
export function modelsIn(log: EventLog, names: NamePool): Models {
  const read = new Map<number, TagText>();
  return {
    nearest(nameCode, shows, offset) {
      const byName = listsByLog.get(log) ?? listModels(log);
      listsByLog.set(log, byName);
      const starts = byName.get(nameCode === ANY_NAME ? "" : names.getDisplayName(nameCode))?.[shows] ?? [];
      if (starts.length === 0) return undefined;
      const next = countWhile(starts, (start) => log.offset(start) <= offset);
      // The distance to an earlier element is measured from its end, and is none if it is still open.
      const isNextNearer =
        next === 0 ||
        (next < starts.length &&
          log.offset(starts[next]) - offset < offset - log.offset(log.endOf(starts[next - 1])));
      const start = starts[isNextNearer ? next : next - 1];
      const tag = read.get(start) ?? tagTextOf(log, start);
      read.set(start, tag);
      return tag;
    },
  };
}
