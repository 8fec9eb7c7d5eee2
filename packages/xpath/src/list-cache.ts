/** A shorter list is cheaper to read again than to cache. */
const MIN_CACHED_LENGTH = 8;

/**
 * Wraps a function of a list so that it runs only once for each long list. Many nodes can ask about the same list, as in
 * `a[. > sum(../b)]`, and would otherwise each read all of it. The list, and the further arguments that go with it, must not change afterwards.
 */
export function cachedPerList<Item, More extends unknown[], Result>(
  compute: (list: readonly Item[], ...more: More) => Result,
): (list: readonly Item[], ...more: More) => Result {
  const results = new WeakMap<readonly Item[], Result>();
  return (list, ...more) => {
    if (list.length < MIN_CACHED_LENGTH) return compute(list, ...more);
    if (!results.has(list)) results.set(list, compute(list, ...more));
    return results.get(list) as Result;
  };
}
