import { tee } from "@xmlpipe/filters";
import { BaseReceiver, chain, type Receiver } from "@xmlpipe/receiver";
import { type ParsedPath, type PathOptions, summarize } from "@xmlpipe/xpath";
import { withLookahead } from "../match/lookahead";
import { Tally } from "./tally";

class DocumentEnd extends BaseReceiver {
  constructor(private readonly action: () => void) {
    super();
  }

  override endDocument(): void {
    this.action();
  }
}

/** The receiver that hands over the value of an expression such as `count(a)`, at the end of each document. */
export function collectValue(
  parsed: ParsedPath,
  options: PathOptions,
  deliver: (value: string) => void,
): Receiver {
  const tallies: Tally[] = [];
  const end = new DocumentEnd(() => {
    deliver(valueOf());
    for (const tally of tallies) tally.reset();
  });
  const valueOf = summarize(parsed, options, (path, need) => {
    // The first comes last in the chain, so the others have ended the document before it does.
    const tally = new Tally(
      tallies.length === 0 ? end : new BaseReceiver(),
      path,
      { ...options, onStep: undefined },
      need,
    );
    tallies.push(tally);
    return tally;
  });
  const heads = tallies.map(withLookahead);
  return chain(heads.slice(1).map(tee), heads.at(0) ?? end);
}
