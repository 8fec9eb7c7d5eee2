import * as x from "xmlpipe";

test.each([true, false])(
  "a part that a filter has recorded is replayed into the run under way (set up: %s)",
  (isSetUp) => {
    class Twice extends x.ProxyReceiver {
      characters(...event) {
        const part = new x.Recorder();
        if (isSetUp) part.setPipelineConfiguration(this.getPipelineConfiguration());
        part.characters(...event);
        part.replay(this.next);
        part.replay(this.next);
      }
    }
    const stages = [(next) => new Twice(next), x.checkEvents(), x.saxFilter(new x.XMLFilterImpl())];
    expect(x.transformString('<a xmlns="u"><b>1</b></a>', stages)).toBe('<a xmlns="u"><b>11</b></a>');
  },
);
