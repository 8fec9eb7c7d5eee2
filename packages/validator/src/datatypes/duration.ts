import { daysTo, floorDivide } from "./dates";
import { order, withoutLastZeros } from "./decimal";

/** Months, and seconds multiplied by ten to the power of `scale`. */
export interface Duration {
  readonly months: bigint;
  readonly seconds: bigint;
  readonly scale: number;
}

const DURATION =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

export function parseDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text);
  if (match === null) return undefined;
  const [years, months, days, hours, minutes, seconds] = [2, 3, 4, 5, 6, 7].map((i) =>
    BigInt(match.at(i) ?? 0),
  );
  const fraction = withoutLastZeros(match.at(8) ?? "");
  const sign = match[1] === "-" ? -1n : 1n;
  const whole = ((days * 24n + hours) * 60n + minutes) * 60n + seconds;
  return {
    months: sign * (years * 12n + months),
    seconds: sign * BigInt(`${whole}${fraction}`),
    scale: fraction.length,
  };
}

/** The four months, counted from the year 0, that the specification adds two durations to. */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

/** The order of two durations; NaN if it depends on the lengths of the months. */
export function compareDurations(a: Duration, b: Duration): number {
  const digits = Math.max(a.scale, b.scale);
  const end = (start: bigint, { months, seconds, scale }: Duration): bigint => {
    const year = floorDivide(start + months, 12n);
    const days = daysTo(year, Number(start + months - 12n * year) + 1);
    return days * 86_400n * 10n ** BigInt(digits) + seconds * 10n ** BigInt(digits - scale);
  };
  const [first, ...others] = STARTS.map((start) => order(end(start, a), end(start, b)));
  return others.every((other) => other === first) ? first : NaN;
}
