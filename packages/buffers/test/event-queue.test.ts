import { Log } from "../../../test/support";
import { Configuration } from "xmlpipe";
import { EventQueue } from "../src/event-queue";

test("events come out in order, however the ring has turned and grown", () => {
  const [queue, log] = [new EventQueue(), new Log()];
  log.setPipelineConfiguration(new Configuration().makePipelineConfiguration());
  const texts = Array.from({ length: 100 }, (_, i) => String(i));
  for (const text of texts) {
    queue.comment(text, 0, 0);
    if (queue.end % 3 === 0) queue.drain(log, queue.first + 1);
  }
  expect(log.events).toHaveLength(33);
  queue.drain(log);
  expect(log.events).toEqual(texts.map((text) => `comment ${text}`));
});

test("the range is that of the events that have a location", () => {
  const queue = new EventQueue();
  queue.endElement();
  expect(queue.range).toBeNull();
  for (const locationId of [7, 2 ** 52]) queue.characters("", locationId, 0);
  queue.endElement();
  expect(queue.range).toEqual([7, 2 ** 52]);
});
