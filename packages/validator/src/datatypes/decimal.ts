/** An exact decimal. Its digits have no zeros in front or at the end, so zero has none at all. */
export interface Decimal {
  readonly sign: number;
  readonly whole: string;
  readonly fraction: string;
}

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/;

/** Digits without the zeros at their end. A regular expression would take quadratic time for that. */
export function withoutLastZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

export function parseDecimal(text: string): Decimal | undefined {
  const match = DECIMAL.exec(text);
  if (match === null) return undefined;
  const whole = match[2].startsWith("0") ? match[2].replace(/^0+/, "") : match[2];
  const fraction = withoutLastZeros(match.at(3) ?? "");
  return { sign: whole === "" && fraction === "" ? 0 : match[1] === "-" ? -1 : 1, whole, fraction };
}

/** The order of two strings, or two big numbers. */
export const order = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

export function compareDecimals(a: Decimal, b: Decimal): number {
  return (
    a.sign - b.sign ||
    a.sign * (a.whole.length - b.whole.length || order(a.whole, b.whole) || order(a.fraction, b.fraction))
  );
}

/** The number for a decimal, if that number is written with the same digits again. */
export function exactNumber({ sign, whole, fraction }: Decimal): number | undefined {
  const number = sign * Number(`0${whole}.${fraction}`);
  if (fraction === "") return Number.isSafeInteger(number) ? number : undefined;
  const digits = number.toExponential().replace(/^-|\.|e.*/g, "");
  return digits === (whole + fraction).replace(/^0+/, "") ? number : undefined;
}
