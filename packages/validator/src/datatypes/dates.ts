import { order, withoutLastZeros } from "./decimal";

/** A date or time as its parts were written. A part that its type lacks is undefined. */
export type Moment = Partial<
  Record<"year" | "month" | "day" | "hour" | "minute" | "second" | "fraction" | "zone", string>
>;

const YEAR = "(?<year>-?(?:[1-9]\\d{4,}|(?!0000)\\d{4}))";
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY = "(?<day>0[1-9]|[12]\\d|3[01])";
const TIME = "(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?";
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";

/** The form of each type, with an example. */
export const DATE_FORMS = {
  dateTime: [`${YEAR}-${MONTH}-${DAY}T${TIME}`, "a date and time such as 2024-12-31T23:59:00"],
  date: [`${YEAR}-${MONTH}-${DAY}`, "a date such as 2024-12-31"],
  time: [TIME, "a time such as 23:59:00"],
  gYearMonth: [`${YEAR}-${MONTH}`, "a year and month such as 2024-12"],
  gYear: [YEAR, "a year such as 2024"],
  gMonthDay: [`--${MONTH}-${DAY}`, "a month and day such as --12-31"],
  gDay: [`---${DAY}`, "a day such as ---31"],
  gMonth: [`--${MONTH}`, "a month such as --12"],
};

/** A leap year, for the types that have no year. */
const ANY_YEAR = "1972";
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** Division that rounds down. */
export const floorDivide = (a: bigint, b: bigint): bigint => (a >= 0n ? a : a - b + 1n) / b;

/** The days from a fixed day to the first of a month, which counts from 1. */
export function daysTo(year: bigint, month: number): bigint {
  const last = month > 2 ? year : year - 1n;
  return (
    365n * year +
    floorDivide(last, 4n) -
    floorDivide(last, 100n) +
    floorDivide(last, 400n) +
    BigInt(DAYS_BEFORE[month - 1])
  );
}

/** The reader for one of the forms. */
export function momentParser(form: string): (text: string) => Moment | undefined {
  const pattern = new RegExp(`^${form}${ZONE}$`);
  return (text) => {
    const moment: Moment | undefined = pattern.exec(text)?.groups;
    if (moment === undefined) return undefined;
    const { year = ANY_YEAR, month, day, hour, minute, second, fraction = "" } = moment;
    if (hour === "24" && (minute !== "00" || second !== "00" || withoutLastZeros(fraction) !== "")) {
      return undefined;
    }
    if (month === undefined || day === undefined || day < "29") return moment;
    const index = Number(month);
    const leapDays = index === 2 && isLeap(Number(year.slice(-4))) ? 1 : 0;
    const length = DAYS_BEFORE[index] - DAYS_BEFORE[index - 1] + leapDays;
    return Number(day) <= length ? moment : undefined;
  };
}

/** The whole seconds from a fixed instant, in UTC if it has a zone. */
function secondsOf({
  year = ANY_YEAR,
  month = "12",
  day,
  hour = "0",
  minute = "0",
  second = "0",
  zone = "Z",
}: Moment): bigint {
  const offset = zone === "Z" ? 0 : Number(zone.slice(0, 3)) * 60 + Number(zone[0] + zone.slice(4));
  const hours = day === undefined ? Number(hour) % 24 : Number(hour);
  const days = daysTo(BigInt(year), Number(month)) + BigInt(day ?? 1);
  return days * 86_400n + BigInt((hours * 60 + Number(minute) - offset) * 60 + Number(second));
}

const WIDEST_ZONE = 14n * 3600n;

/** The order of two moments; NaN if only one has a zone, and the other's could put it on either side. */
export function compareMoments(a: Moment, b: Moment): number {
  const difference = secondsOf(a) - secondsOf(b);
  const at = (shift: bigint): number =>
    order(difference, shift) || order(withoutLastZeros(a.fraction ?? ""), withoutLastZeros(b.fraction ?? ""));
  if ((a.zone === undefined) === (b.zone === undefined)) return at(0n);
  return at(WIDEST_ZONE) > 0 ? 1 : at(-WIDEST_ZONE) < 0 ? -1 : NaN;
}

export const momentKey = (moment: Moment): string =>
  `${secondsOf(moment)}.${withoutLastZeros(moment.fraction ?? "")}${moment.zone === undefined ? "" : "Z"}`;
