import { type Event, opposite, type Session, SIDES, sideOf } from "../../oracles/market/events.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import { onDeclaredTick, type Scope } from "../scope.js";
import type { Step } from "./question.js";

// The same question in other shapes. The reference answers each anew, so none has to keep the meaning exactly.

/** Questions are written about this price. */
const CENTRE = 10 * DOLLAR;
/** The fields that change places in a mirror. */
const COUNTERPARTS: Readonly<Record<string, string>> = { bid: "ask", ask: "bid", lower: "upper", upper: "lower" };
const [PRICES, AMOUNTS, SHARES] = (["price", "amount", "shares"] as const).map((type) => VOCABULARY.fieldsOf(type)) as [
  string[],
  string[],
  string[],
];

function mapFields<E extends object>(event: E, fields: readonly string[], change: (value: number) => number): E {
  const entries = Object.entries(event).map(([name, value]) => [
    name,
    typeof value === "number" && fields.includes(name) ? change(value) : value,
  ]);
  return Object.fromEntries(entries);
}

const valuesOf = (events: readonly object[], fields: readonly string[]): number[] =>
  events
    .flatMap((event) => Object.entries(event))
    .flatMap(([name, value]) => (typeof value === "number" && fields.includes(name) ? value : []));

const isNearCentre = (events: readonly object[]) =>
  valuesOf(events, PRICES).every((price) => Math.abs(price - CENTRE) < CENTRE - DOLLAR);

/** The steps as written and, if their prices allow it, with buys and sells swapped. */
export function bothWays(steps: readonly Step[]): (readonly Step[])[] {
  if (!isNearCentre(steps)) return [steps];
  const mirror = (step: Step) => {
    const reflected = mapFields(step, PRICES, (price) => 2 * CENTRE - price);
    const entries = Object.entries(mapFields(reflected, ["offset"], (offset) => 0 - offset)).map(([name, value]) => [
      COUNTERPARTS[name] ?? name,
      name === "side" ? opposite(sideOf(value)) : value,
    ]);
    return Object.fromEntries(entries) as Step;
  };
  return [steps, steps.map(mirror)];
}

/** The steps, and then an order that takes each side of the book, which shows every price and place in the queue. */
export function swept(steps: readonly Step[]): Step[] {
  const prices = valuesOf(steps, PRICES);
  const sweeps = SIDES.flatMap((side): Step[] => {
    const orders = steps.filter((step) => step.type === "order" && sideOf(step.side) !== side);
    if (orders.length === 0 || prices.length === 0) return [];
    const far = side === "buy" ? Math.max(...prices) * 1.4 : Math.min(...prices) * 0.6;
    const price = Math.max(CENT, Math.round(far / (5 * CENT)) * 5 * CENT);
    const qty = valuesOf(orders, ["qty"]).reduce((total, shares) => total + shares, 100);
    const id = `sweep-${side}`;
    return [
      { type: "order", id, side, qty, price },
      { type: "cancel", id },
    ];
  });
  return [...steps, ...sweeps];
}

/** A session in cents and hundreds of shares, fitted to an engine with a coarser tick, a low ceiling or small sizes. */
export function rescaled({ start, events }: Session, { hello }: Scope): Session[] {
  const step = onDeclaredTick(CENT, hello);
  const stretch = step / CENT;
  const centre: Price = Math.round(Math.min(CENTRE * stretch, (hello.maxPrice ?? Infinity) / 2) / step) * step;
  const divisor = [1, 10, 100].find(
    (each) => Math.max(...valuesOf(events, SHARES)) / each <= (hello.maxQty ?? Infinity),
  );
  if (!divisor || (divisor === 1 && centre === CENTRE && stretch === 1) || !isNearCentre(events)) return [];
  const fit = (event: Event) => {
    const priced = mapFields(event, PRICES, (price) => centre + (price - CENTRE) * stretch);
    const spread = mapFields(priced, AMOUNTS, (amount) => amount * stretch);
    return mapFields(spread, SHARES, (shares) => Math.ceil(shares / divisor));
  };
  const fitted = events.map(fit);
  return valuesOf(fitted, PRICES).every((price) => price > 0) ? [{ start, events: fitted }] : [];
}
