import { HOUR, MILLISECOND, parseClock, SECOND, type Time } from "../../oracles/market/time.js";
import { timestampAt } from "./values.js";

export interface Moment {
  /** YYYY-MM-DD. */
  readonly date: string;
  readonly time: Time;
}

const UTC_TIMESTAMP = /^(\d{4})(\d\d)(\d\d)-(\d\d):(\d\d:\d\d)$/;

const NEW_YORK = new Intl.DateTimeFormat("en-US", {
  timeZone: "America/New_York",
  hourCycle: "h23",
  year: "numeric",
  month: "2-digit",
  day: "2-digit",
  hour: "2-digit",
});

/** Eastern time is a whole number of hours from UTC, so one look-up serves for an hour of a log. */
let known: { utcHour: string; hour: Moment | undefined } = { utcHour: "", hour: undefined };

function easternHour(utcHour: string): Moment | undefined {
  const instant = new Date(`${utcHour}:00:00Z`);
  if (Number.isNaN(instant.getTime()) || !instant.toISOString().startsWith(utcHour)) return undefined;
  const { year, month, day, hour } = Object.fromEntries(
    NEW_YORK.formatToParts(instant).map(({ type, value }) => [type, value]),
  );
  return { date: `${year}-${month}-${day}`, time: Number(hour) * HOUR };
}

/** The second in which the latest timestamp fell. Most of a busy log's fall in the same one. */
let latest: (Moment & { readonly second: string }) | undefined;
const SECOND_LENGTH = "20251201-14:30:00".length;

/** Reads a FIX UTCTimestamp as a day and time in New York. Undefined if it is none. */
export function toEastern(timestamp: string): Moment | undefined {
  if (!latest || !timestamp.startsWith(latest.second)) {
    const second = timestamp.slice(0, SECOND_LENGTH);
    const moment = wholeSecond(second);
    if (!moment) return undefined;
    latest = { ...moment, second };
  }
  if (timestamp.length > SECOND_LENGTH && timestamp[SECOND_LENGTH] !== ".") return undefined;
  let nanoseconds = 0;
  for (let at = SECOND_LENGTH + 1; at < SECOND_LENGTH + 10; at++) {
    const digit = at < timestamp.length ? timestamp.charCodeAt(at) - 48 : 0;
    if (digit < 0 || digit > 9) return undefined;
    nanoseconds = nanoseconds * 10 + digit;
  }
  return { date: latest.date, time: latest.time % SECOND === 0 ? latest.time + nanoseconds : latest.time };
}

function wholeSecond(timestamp: string): Moment | undefined {
  const [, year, month, day, hours, rest] = UTC_TIMESTAMP.exec(timestamp) ?? [];
  if (!rest) return undefined;
  const utcHour = `${year}-${month}-${day}T${hours}`;
  if (utcHour !== known.utcHour) known = { utcHour, hour: easternHour(utcHour) };
  // FIX allows a leap second, which our clock holds at the end of the second before.
  const inHour = parseClock(`00:${rest.replace(/:60.*/, ":59.999999999")}`);
  return known.hour && inHour !== undefined ? { date: known.hour.date, time: known.hour.time + inHour } : undefined;
}

/** Writes a day and time in New York as a FIX UTCTimestamp, to the millisecond. */
export function fromEastern({ date, time }: Moment): string {
  // The clocks change at night, so the offset at noon UTC holds for the whole trading day.
  const offset = 12 * HOUR - (easternHour(`${date}T12`) as Moment).time;
  return timestampAt(Date.parse(date) + Math.floor((time + offset) / MILLISECOND));
}
