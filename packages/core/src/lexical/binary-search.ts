/** Binary search: how many leading items pass a test. All the items that pass must come before all that fail. */
export function countWhile<T>(
  items: readonly T[],
  test: (item: T) => boolean,
  length = items.length,
): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}
