import { runInThisContext } from "node:vm";
import {
  chain,
  ContentHandlerProxy,
  createParser,
  createSaxesParser,
  ProxyReceiver,
  type Receiver,
  records,
  SaxesProxy,
  SaxJsProxy,
  type Stage,
} from "xmlpipe";
import { Handler } from "./handler";
import { packageHandlers, packageMethods } from "./package-handlers";
import type { Job, Tally } from "./tally";
import { WHOLE_JOBS } from "./whole-jobs";

function into(receiverFor: (tally: Tally) => Receiver, create = createParser): Job {
  return (chunks, tally) => {
    const parser = create(receiverFor(tally));
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  };
}

const pipeline = (create: typeof createParser, stages: Stage[] = []): Job =>
  into((tally) => chain(stages, new ContentHandlerProxy(new Handler(tally))), create);

const saxesProxy = (xmlns: boolean): Job =>
  into((tally) => {
    const proxy = new SaxesProxy({}, { xmlns });
    for (const [event, handler] of Object.entries(packageHandlers(tally))) proxy.on(event, handler);
    return proxy;
  });

const saxJsProxy = (xmlns: boolean): Job => into((tally) => new SaxJsProxy(packageMethods(tally), { xmlns }));

class Counting extends ProxyReceiver {
  count = 0;
}

/** Five classes, each of which looks at one of the five frequent events and passes it on. */
const FILTERS = [
  class extends Counting {
    override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
      this.count++;
      super.startElement(nameCode, typeCode, locationId, properties);
    }
  },
  class extends Counting {
    override attribute(
      nameCode: number,
      typeCode: number,
      value: string,
      locationId: number,
      properties: number,
    ): void {
      this.count++;
      super.attribute(nameCode, typeCode, value, locationId, properties);
    }
  },
  class extends Counting {
    override startContent(): void {
      this.count++;
      super.startContent();
    }
  },
  class extends Counting {
    override characters(text: string, locationId: number, properties: number): void {
      this.count++;
      super.characters(text, locationId, properties);
    }
  },
  class extends Counting {
    override endElement(): void {
      this.count++;
      super.endElement();
    }
  },
];

/** A class that overrides all those events. */
const thorough = (Base: typeof Counting): typeof Counting =>
  class extends Base {
    override startElement(nameCode: number, typeCode: number, locationId: number, properties: number): void {
      this.next.startElement(nameCode, typeCode, locationId, properties);
    }

    override attribute(
      nameCode: number,
      typeCode: number,
      value: string,
      locationId: number,
      properties: number,
    ): void {
      this.next.attribute(nameCode, typeCode, value, locationId, properties);
    }

    override startContent(): void {
      this.next.startContent();
    }

    override characters(text: string, locationId: number, properties: number): void {
      this.next.characters(text, locationId, properties);
    }

    override endElement(): void {
      this.next.endElement();
    }
  };

/** The worst case: five such classes that share their code, so that V8 can inline none. */
const SHARING_FILTERS = FILTERS.map(() => thorough(Counting));

/** Five that each have code of their own, as five filters that were written apart do. */
const SEPARATE_FILTERS = FILTERS.map((_, i) =>
  (runInThisContext(`${thorough.toString()} // ${i}`) as typeof thorough)(Counting),
);

const stagesOf = (filters: (typeof Counting)[]): Stage[] =>
  filters.map((Filter) => (next) => new Filter(next));

export const OURS: Record<string, Job> = {
  ...WHOLE_JOBS,
  xmlpipe: pipeline(createParser),
  SaxesProxy: saxesProxy(true),
  "SaxesProxy, no xmlns": saxesProxy(false),
  SaxJsProxy: saxJsProxy(true),
  "SaxJsProxy, no xmlns": saxJsProxy(false),
  "xmlpipe on saxes": pipeline(createSaxesParser),
  "xmlpipe, five filters": pipeline(createParser, stagesOf(FILTERS)),
  "xmlpipe, five filters of all events": pipeline(createParser, stagesOf(SEPARATE_FILTERS)),
  "xmlpipe, five that share their code": pipeline(createParser, stagesOf(SHARING_FILTERS)),
  async "xmlpipe records"(chunks, tally) {
    for await (const record of records(chunks, "character")) {
      tally.start((record.toObject() as { literal: string }).literal);
    }
  },
};
