import { declaredIn, resolveIn } from "@xmlpipe/core";
import type { LayoutOptions, TextElements } from "@xmlpipe/filters";
import { Configuration, type PipelineConfiguration } from "@xmlpipe/receiver";
import type { PathElement, PathOptions } from "@xmlpipe/xpath";

/** The namespaces in scope at an element. Elements that declare none share their parent's. */
export interface Context {
  readonly declarations: ReadonlyMap<string, string> | null;
  readonly outer: Context | null;
  readonly run: RecordRun;
  /** Where the start tag with the declarations stands, if that element is in a tree. */
  readonly line?: number;
  readonly column?: number;
  /** Set if a user has added declarations to a parsed element or an ancestor: the context that it was parsed with. */
  readonly replaces?: Context;
}

/** What a record knows of the run that found it. */
export interface RecordRun {
  /** The options of the path that found the record, which its own paths and edits use too. */
  readonly options: PathOptions & LayoutOptions;
  /** The roles of the names in its document. */
  readonly textElements?: TextElements;
  /** The configuration that receives the record's warnings. */
  readonly pipe: PipelineConfiguration;
  /** Set while a document is being saved: the run that writes it. This run's location ids are valid in that one too. */
  saving?: PipelineConfiguration;
  readonly systemId?: string | null;
  /**
   * Set if ancestors are kept in memory because some paths need them: those paths, and the cached view of the top of
   * the kept tree.
   */
  readonly held?: { readonly paths: ReadonlySet<string>; top?: PathElement };
  /** Whether the document is XML 1.1. */
  readonly xml11?: boolean;
}

let defaultRun: RecordRun | undefined;

/** The run of a context. Elements that users made have no context, and share one default run. */
export function runOf(context: Context | null | undefined): RecordRun {
  return (
    context?.run ?? (defaultRun ??= { options: {}, pipe: new Configuration().makePipelineConfiguration() })
  );
}

/** Up to this many bindings, resolving each one costs less than building a map. */
const FEW_BINDINGS = 16;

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
  // If the loop reached `outer`, the declarations inside it are all kept, even those that repeat a binding of `outer`.
  if (context === outer && outer !== null) return bindings;
  // Resolving each of many prefixes through a long chain of contexts would take quadratic time.
  const known = bindings.length > FEW_BINDINGS ? { declarations: declaredIn(outer), outer: null } : outer;
  return bindings.filter(([prefix, uri]) => resolveIn(known, prefix) !== uri);
}

/**
 * Updates a parsed element's context after a user has added declarations to an ancestor, so that `outer` replaces the
 * parent's old context. The context of an element that was moved here from elsewhere is returned unchanged.
 */
export function rebased(own: Context, outer: Context | null): Context {
  const old = outer?.replaces;
  if (outer === null || old === undefined) return own;
  if (own === old) return outer;
  return own.outer === old ? { ...own, outer, replaces: own } : own;
}
