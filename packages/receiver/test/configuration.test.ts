import {
  BaseReceiver,
  DEFAULT_LIMITS,
  parse,
  ProxyReceiver,
  ReceivingContentHandler,
  transformString,
  XmlError,
  XmlWriter,
} from "xmlpipe";
import { errorOf } from "../../../test/support";

test("a stage reads the run's limits from its pipeline configuration", () => {
  const receiver = new BaseReceiver();
  parse("<a/>", receiver, { limits: { maxRecordLength: 5 } });
  expect(receiver.getPipelineConfiguration().getLimits()).toEqual({ ...DEFAULT_LIMITS, maxRecordLength: 5 });
});

describe("a stage's warnings", () => {
  class Complainer extends ProxyReceiver {
    startElement(nameCode, ...rest) {
      this.getPipelineConfiguration().warn(new XmlError(this.names.getLocalName(nameCode), "doubtful"));
      super.startElement(nameCode, ...rest);
    }
  }
  const complain = (next) => new Complainer(next);

  test.each([
    ["a parser", (options) => transformString("<a/>", [complain], options)],
    ["a writer", (options) => new XmlWriter(complain(new BaseReceiver()), options).element("a")],
    [
      "a SAX source",
      (options) =>
        new ReceivingContentHandler(complain(new BaseReceiver()), options).startElement("", "a", "a"),
    ],
  ])("go to the onWarning of %s", (_, run) => {
    const onWarning = jest.fn();
    run({ onWarning });
    expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: "a" })]]);
  });

  test("go to the console without a handler, once for each code and run", () => {
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    for (let run = 0; run < 2; run++) transformString("<a><b/><a/><b/></a>", [complain]);
    expect(warn.mock.calls).toEqual(Array(4).fill(["xmlpipe: warning: doubtful"]));
    warn.mockRestore();
  });

  test("fail the run if the handler throws them", () => {
    const onWarning = (warning) => {
      throw warning;
    };
    expect(errorOf(() => transformString("<a/>", [complain], { onWarning })).code).toBe("a");
  });
});
