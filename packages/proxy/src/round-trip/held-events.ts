// When the list passes twice one of these bounds, its older half is forgotten.
const MOST_EVENTS = 2 ** 13;
const MOST_CHARACTERS = 2 ** 19;

/** The start tags and texts that a SAX filter was given and has not passed on. It has dropped them, or may yet send them. */
export class HeldEvents<Event> {
  private readonly held: { readonly key: string; readonly event: Event }[] = [];
  /** How often each key is in the list, so that an event that is not there costs no search. */
  private readonly counts = new Map<string, number>();
  private length = 0;

  get isEmpty(): boolean {
    return this.held.length === 0;
  }

  /** `key` is equal for events with the same content. */
  add(key: string, event: Event): void {
    const { held } = this;
    if (held.length >= 2 * MOST_EVENTS || this.length > 2 * MOST_CHARACTERS) {
      this.forget(Math.ceil(held.length / 2));
    }
    held.push({ key, event });
    this.length += key.length;
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
  }

  /** Takes out the latest or the earliest event with a key. Most filters keep the order, so all before it count as dropped. */
  take(key: string, which: "latest" | "earliest"): Event | null {
    if (!this.counts.has(key)) return null;
    const step = which === "latest" ? -1 : 1;
    let index = which === "latest" ? this.held.length - 1 : 0;
    while (this.held[index].key !== key) index += step;
    const { event } = this.held[index];
    this.forget(index + 1);
    return event;
  }

  /** Forgets the oldest events, or all. */
  forget(count = this.held.length): void {
    if (count === 0) return;
    for (const { key } of this.held.splice(0, count)) {
      const left = (this.counts.get(key) ?? 0) - 1;
      if (left > 0) this.counts.set(key, left);
      else this.counts.delete(key);
      this.length -= key.length;
    }
  }
}
