// The handlers that run both on the packages sax and saxes and on our proxies for them.
import type { Tally } from "./tally";

interface Tag {
  name: string;
  attributes: Record<string, string | { value: string }>;
}

/** By event. */
export function packageHandlers(tally: Tally): Record<string, (argument: never) => void> {
  const text = (text: string): void => tally.text(text);
  function opentag({ name, attributes }: Tag): void {
    tally.start(name);
    for (const key in attributes) {
      const attribute = attributes[key];
      tally.attribute(key, typeof attribute === "string" ? attribute : attribute.value);
    }
  }
  return { opentag, closetag: () => tally.end(), text, cdata: text };
}

/** The same as an object's methods, as sax takes them. */
export const packageMethods = (tally: Tally): object =>
  Object.fromEntries(
    Object.entries(packageHandlers(tally)).map(([event, handler]) => [`on${event}`, handler]),
  );
