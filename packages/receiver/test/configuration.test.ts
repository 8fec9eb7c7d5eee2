import { BaseReceiver, DEFAULT_LIMITS, parse } from "xmlpipe";

test("a stage reads the run's limits from its pipeline configuration", () => {
  const receiver = new BaseReceiver();
  parse("<a/>", receiver, { limits: { maxRecordLength: 5 } });
  expect(receiver.getPipelineConfiguration().getLimits()).toEqual({ ...DEFAULT_LIMITS, maxRecordLength: 5 });
});
