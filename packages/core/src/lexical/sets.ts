/** Adds an item to a set. Returns false if the set had it already. */
export function addIfNew<T>(seen: Set<T>, item: T): boolean {
  const { size } = seen;
  return seen.add(item).size > size;
}
