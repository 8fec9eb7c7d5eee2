/** Adds an item to a set, and says whether it was there already. */
export function isRepeat<T>(seen: Set<T>, item: T): boolean {
  const { size } = seen;
  return seen.add(item).size === size;
}
