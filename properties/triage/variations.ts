// Changed copies of a shrunk case, by which to learn whether its side, prices, sizes and times matter.

import type { Event, Security, Session } from "../../oracles/market/events.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { HOUR, MINUTE } from "../../oracles/market/time.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import type { Scope } from "../scope.js";
import { LEVELS, mapEvents, mapFields, pricesIn, SIZES, valuesIn, withEvent } from "../shrink/edits.js";
import type { Trait } from "./traits.js";

/** A trait that a case has, and copies that lack it. The trait is needed unless one of them fails as the case does. */
export interface Variation extends Trait {
  readonly without: readonly Session[];
}

const TEN_O_CLOCK = 10 * HOUR;
const TIMES = ["time", ...VOCABULARY.fieldsOf("time")];
export const LARGE_SIZE = 5_000;

export function timeVariations(session: Session): Variation[] {
  const [first = 0, last = first] = [session.events[0]?.time, session.events.at(-1)?.time];
  const timed = (time: (event: Event) => number) => mapEvents(session, (event) => ({ ...event, time: time(event) }));
  const atOnce = (time: number) => timed(() => time);
  const moved = first !== TEN_O_CLOCK && mapFields(session, TIMES, (time) => time - first + TEN_O_CLOCK);
  const plainHour = last - first > MINUTE ? atOnce(TEN_O_CLOCK) : moved;
  return [
    ...(plainHour ? [{ id: "time-of-day", words: "this time of day", without: [plainHour] }] : []),
    ...(last > first ? [{ id: "time-passes", words: "time passing", without: [first, last].map(atOnce) }] : []),
  ];
}

export function sizeVariations(session: Session, { rulebook }: Scope): Variation[] {
  const lot = rulebook.rules.roundLot(session.start.securities[0] as Security);
  const sizes = valuesIn(session, SIZES);
  const sized = (change: (size: number) => number) => mapFields(session, SIZES, change);
  const small = [sized((size) => (size < LARGE_SIZE ? size : 10 * lot))];
  const round = [sized((size) => size * lot), sized((size) => Math.ceil(size / lot) * lot)];
  return [
    ...(sizes.some((size) => size >= LARGE_SIZE) ? [{ id: "large-size", words: "a large size", without: small }] : []),
    ...(sizes.some((size) => size % lot) ? [{ id: "odd-lot", words: "an odd or mixed lot", without: round }] : []),
  ];
}

/** The step that all of a case's prices are on, among those that venues use. */
export function stepOf(session: Session): Price {
  const prices = pricesIn(session);
  const hasOwnStep = session.start.securities.some((security) => Object.keys(security).length > 1);
  if (hasOwnStep && prices.every((price) => price % (5 * CENT) === 0)) return 5 * CENT;
  return prices.some((price) => price < DOLLAR) ? CENT / 100 : CENT;
}

export function priceVariations(session: Session): Variation[] {
  const prices = [...new Set(pricesIn(session))].sort((a, b) => a - b);
  const [low = 0, high = 0] = [prices[0], prices.at(-1)];
  const step = stepOf(session);
  const close = mapFields(session, LEVELS, (price) => low + prices.indexOf(price) * step);
  // Shrinking has already tried to move the case to $10, and on to whole cents.
  const isRemote = prices.length > 0 && prices.every((price) => Math.abs(price - 10 * DOLLAR) > DOLLAR);
  const isFine = prices.some((price) => price >= DOLLAR && price % CENT !== 0);
  const whole = [Math.floor, Math.ceil].map((round) =>
    mapFields(session, LEVELS, (price) => round(price / CENT) * CENT),
  );
  return [
    ...(high - low > high / 25 ? [{ id: "far-apart", words: "prices far apart", without: [close] }] : []),
    ...(isRemote ? [{ id: "price-level", words: "prices of this size", without: [] }] : []),
    ...(isFine ? [{ id: "fine-price", words: "a price finer than a cent", without: whole }] : []),
  ];
}

/** Each figure of some fields moved up and down in turn. */
export const nudged = (session: Session, fields: readonly string[], step: number): Session[] =>
  session.events.flatMap((event, index) =>
    Object.entries(event).flatMap(([field, value]) =>
      fields.includes(field) && typeof value === "number"
        ? [step, -step].map((by) => withEvent(session, index, { ...event, [field]: value + by }))
        : [],
    ),
  );

/** An event as the other side would send it. A pair of prices, such as a bid and an offer, also changes places. */
function reflected(event: Event, sum: Price, signed: readonly string[]): Event {
  const fields: Record<string, unknown> = { ...event };
  const levels = Object.keys(event).filter((field) => LEVELS.includes(field));
  const values = levels.map((field) => (typeof fields[field] === "number" ? sum - fields[field] : fields[field]));
  if (!("id" in event)) values.reverse();
  for (const [place, field] of levels.entries()) fields[field] = values[place];
  for (const field of signed) if (typeof fields[field] === "number") fields[field] = 0 - fields[field];
  if ("side" in event) fields.side = event.side === "buy" ? "sell" : "buy";
  return fields as unknown as Event;
}

/** Buys for sells, reflected about each of the case's prices in turn. An amount may or may not change its sign. */
export function mirrors(session: Session, { rulebook }: Scope): Session[] {
  const prices = pricesIn(session);
  const sums =
    prices.length > 0 ? [Math.min(...prices) + Math.max(...prices), ...prices.map((price) => 2 * price)] : [0];
  const amounts = rulebook.vocabulary.fieldsOf("amount").filter((field) => valuesIn(session, [field]).length > 0);
  return [...new Set(sums)].flatMap((sum) =>
    [...amounts.map((field) => [field]), []].map((signed) =>
      mapEvents(session, (event) => reflected(event, sum, signed)),
    ),
  );
}
