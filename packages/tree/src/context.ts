import { resolveIn } from "@xmlpipe/core";
import type { LayoutOptions, TextElements } from "@xmlpipe/filters";
import { Configuration, type PipelineConfiguration } from "@xmlpipe/receiver";
import type { PathElement, PathOptions } from "@xmlpipe/xpath";

/** The namespaces in scope at an element. Elements that declare none share their parent's. */
export interface Context {
  readonly declarations: ReadonlyMap<string, string> | null;
  readonly outer: Context | null;
  readonly run: RecordRun;
  /** If declarations have been set on a parsed element or around it: the context that it was read with. */
  readonly replaces?: Context;
}

/** What a record knows of the run that found it. */
export interface RecordRun {
  /** The options of the path that found the record, which its own paths and edits use too. */
  readonly options: PathOptions & LayoutOptions;
  /** The roles of the names in its document. */
  readonly textElements?: TextElements;
  /** Where its warnings go. */
  readonly pipe: PipelineConfiguration;
  /** While a document is being saved: the run that reads its input again, in which its codes and location ids hold too. */
  again?: PipelineConfiguration;
  readonly systemId?: string | null;
  /** Where ancestors are held for the sake of some paths: those, and the view that they last had of the held tree. */
  readonly held?: { readonly paths: ReadonlySet<string>; top?: PathElement };
  /** Whether the document is XML 1.1. */
  readonly xml11?: boolean;
}

let defaultRun: RecordRun | undefined;

/** The run of a context, or one for all the elements that users made. */
export function runOf(context: Context | null | undefined): RecordRun {
  return (
    context?.run ?? (defaultRun ??= { options: {}, pipe: new Configuration().makePipelineConfiguration() })
  );
}

/** The bindings that `context` has and `outer` may lack, outermost first. */
export function bindingsBeyond(
  context: Context | null,
  outer: Context | null,
): [prefix: string, uri: string][] {
  const declarationLists = [];
  for (; context !== null && context !== outer; context = context.outer) {
    declarationLists.push([...(context.declarations ?? [])]);
  }
  const bindings = [...new Map(declarationLists.reverse().flat())];
  // Where `outer` is the very parent, the element's own declarations are kept even if they repeat it.
  return context === outer && outer !== null
    ? bindings
    : bindings.filter(([prefix, uri]) => resolveIn(outer, prefix) !== uri);
}

/** A parsed element's context, within an element whose own has been replaced. One that came from elsewhere stays as it is. */
export function rebased(own: Context, outer: Context | null): Context {
  const old = outer?.replaces;
  if (outer === null || old === undefined) return own;
  if (own === old) return outer;
  return own.outer === old ? { ...own, outer, replaces: own } : own;
}
