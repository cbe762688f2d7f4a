/** Nanoseconds since midnight Eastern. */
export type Time = number;

export const MILLISECOND = 1_000_000;
export const SECOND = 1_000 * MILLISECOND;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

export const OPEN: Time = 9 * HOUR + 30 * MINUTE;
export const USUAL_CLOSE: Time = 16 * HOUR;

const CLOCK = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.(\d{1,9}))?$/;

/** Reads `09:45:00.002`, with up to nine decimals. Undefined for anything else. */
export function parseClock(text: string): Time | undefined {
  const parts = CLOCK.exec(text);
  if (!parts) return undefined;
  const [, hours, minutes, seconds, fraction = ""] = parts;
  return Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + Number(fraction.padEnd(9, "0"));
}

/** Prints a time with three, six or nine decimals: the fewest that lose nothing. */
export function formatClock(time: Time): string {
  const two = (unit: number, wrap: number) => String(Math.floor(time / unit) % wrap).padStart(2, "0");
  const fraction = String(time % SECOND)
    .padStart(9, "0")
    .replace(/(000){1,2}$/, "");
  return `${two(HOUR, 100)}:${two(MINUTE, 60)}:${two(SECOND, 60)}.${fraction}`;
}
