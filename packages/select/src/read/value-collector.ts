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

/** Returns a receiver that delivers the value of an expression such as `count(a)` at the end of each document. */
export function collectValue(
  parsed: ParsedPath,
  options: PathOptions,
  deliver: (value: string) => void,
): Receiver {
  const tallies: Tally[] = [];
  const end: DocumentEnd = new DocumentEnd(() => {
    deliver(valueOf(end.getPipelineConfiguration()));
    for (const tally of tallies) tally.reset();
  });
  const valueOf = summarize(parsed, options, (path, need) => {
    // The first tally is last in the chain, so all the others have had `endDocument` when `end` computes the value.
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
