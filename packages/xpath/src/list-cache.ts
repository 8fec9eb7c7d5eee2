/** A shorter list is cheaper to read again than to cache. */
const MIN_CACHED_LENGTH = 8;

/**
 * Wraps a function of a list so that it runs only once for each long list. Many nodes can ask about the same list, as in
 * `a[. > sum(../b)]`, and would otherwise each read all of it. The list must not change afterwards.
 */
export function cachedPerList<Item, Result>(
  compute: (list: readonly Item[]) => Result,
): (list: readonly Item[]) => Result {
  const results = new WeakMap<readonly Item[], Result>();
  return (list) => {
    if (list.length < MIN_CACHED_LENGTH) return compute(list);
    if (!results.has(list)) results.set(list, compute(list));
    return results.get(list) as Result;
  };
}
