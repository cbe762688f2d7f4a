import type { Event, Security } from "../../oracles/market/events.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { orderId } from "../generators/names.js";
import { idsIn, withIds } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import {
  AMOUNTS,
  LEVELS,
  mapEvents,
  mapFields,
  mapSizes,
  pricesIn,
  SIZES,
  tenOClockPlus,
  valuesIn,
  withEvent,
} from "./edits.js";
import type { Pass } from "./removals.js";

export const rounderSizes = ({ rulebook }: Scope): Pass =>
  function* (session) {
    const lot = rulebook.rules.roundLot(session.start.securities[0] as Security);
    const round = [...new Set([lot, 2 * lot, 3 * lot, 1, 2, 4 * lot, 5 * lot])];
    const rounderThan = (size: number) => (round.includes(size) ? round.slice(0, round.indexOf(size)) : round);
    if (valuesIn(session, SIZES).filter((size) => size !== lot).length > 1) yield mapSizes(session, () => lot);
    for (const [index, event] of session.events.entries()) {
      if (event.type !== "order" && event.type !== "replace") continue;
      for (const field of SIZES as "qty"[]) {
        for (const size of event[field] === undefined ? [] : rounderThan(event[field]))
          yield withEvent(session, index, { ...event, [field]: size });
      }
    }
  };

const TEN_DOLLARS = 10 * DOLLAR;

/** Changes that only make a case easier to read, unless the failure needs an odd price, time or id. */
export const tidier: Pass = function* (session) {
  const { events } = session;
  const [first] = pricesIn(session);
  const shift = first === undefined ? 0 : Math.round((TEN_DOLLARS - first) / (5 * CENT)) * 5 * CENT;
  if (shift !== 0 && pricesIn(session).every((price) => price >= DOLLAR || price % CENT === 0))
    yield mapFields(session, LEVELS, (price) => (price > 0 ? price + shift : price));
  const levels = [...new Set(pricesIn(session))].sort((a, b) => a - b);
  // Prices too far apart to be moved together keep only their order.
  if (shift < 0 && (levels[0] as Price) + shift <= 0)
    yield mapFields(session, LEVELS, (price) => (price > 0 ? TEN_DOLLARS + levels.indexOf(price) * 5 * CENT : price));
  if (shift !== 0 && (first as Price) < DOLLAR) {
    const scaled = mapFields(session, LEVELS, (price) => TEN_DOLLARS + (price - (first as Price)) * 100);
    yield mapFields(scaled, AMOUNTS, (amount) => amount * 100);
  }
  const untidy = events.findIndex(({ time }, index) => time !== tenOClockPlus(index));
  // The events up to some point go a second apart, and those after it keep their distance from it.
  for (let pivot = events.length - 1; untidy >= 0 && pivot >= untidy; pivot--) {
    const lag = tenOClockPlus(pivot) - (events[pivot] as Event).time;
    yield mapEvents(session, (event, index) => ({
      ...event,
      time: index <= pivot ? tenOClockPlus(index) : Math.min(24 * HOUR - 1, event.time + lag),
    }));
  }
  const ids = idsIn(session);
  if (ids.some((id, index) => id !== orderId(index))) yield withIds(session, (id) => orderId(ids.indexOf(id)));
};
