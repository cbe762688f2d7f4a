import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import {
  type Event,
  type OrderEvent,
  type Security,
  type Session,
  type Start,
  sideOf,
  type Terms,
} from "../../oracles/market/events.js";
import { plus, roundDown, roundUp } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { HOUR, SECOND } from "../../oracles/market/time.js";
import { hasOddBand } from "../blame/quoting.js";
import { orderId } from "../generators/names.js";
import { idsIn, withIds } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import type { Pass } from "./removals.js";

// Whatever survives these is needed for the failure. That is what lets the blame, and the telling apart of two
// faults, rest on what a shrunk case holds.

export function omit<T extends object>(value: T, ...fields: readonly string[]): T {
  return Object.fromEntries(Object.entries(value).filter(([field]) => !fields.includes(field))) as T;
}

export const mapEvents = ({ start, events }: Session, change: (event: Event, index: number) => Event): Session => ({
  start,
  events: events.map(change),
});

export const withStart = (session: Session, change: Partial<Start>): Session => ({
  ...session,
  start: { ...session.start, ...change },
});

export const withSecurities = (session: Session, change: (security: Security) => Security): Session =>
  withStart(session, { securities: session.start.securities.map(change) });

const withEvent = (session: Session, at: number, event: Event) =>
  mapEvents(session, (each, index) => (index === at ? event : each));

/** The fields that an event of each type cannot do without. */
const ESSENTIAL = ["type", "time", "book", "id", "symbol", "bid", "ask", "state", "reason", "active", "symbols"];
function optionalFields(event: Event): string[] {
  const kept = { order: ["side", "qty", "kind"], sale: ["price"], firm: ["firm"] }[event.type as string] ?? [];
  const limitPrice = event.type === "order" && (event.kind ?? "limit") === "limit" ? ["price"] : [];
  return Object.keys(event).filter((field) => ![...ESSENTIAL, ...kept, ...limitPrice].includes(field));
}

export const plainerStart = (scope: Scope): Pass =>
  function* (session) {
    const { start } = session;
    for (const security of start.securities.length > 1 ? start.securities : []) yield onlyIn(session, security);
    for (const name of Object.keys(start.settings ?? {})) {
      if (name in scope.hello.settings) continue;
      const settings = omit(start.settings ?? {}, name);
      yield Object.keys(settings).length > 0
        ? withStart(session, { settings })
        : { ...session, start: omit(start, "settings") };
    }
    if (start.close !== undefined) yield { ...session, start: omit(start, "close") };
    if (start.date !== scope.rulebook.date) yield withStart(session, { date: scope.rulebook.date });
    // The securities of a test system are what they are.
    if (!scope.securities) yield* plainerSecurities(session);
  };

/** Moves everything into one security. */
function onlyIn(session: Session, security: Security): Session {
  const { symbol } = security;
  return mapEvents(withStart(session, { securities: [security] }), (event) => {
    if (event.type === "firm") return { ...event, symbols: event.symbols.length > 0 ? [symbol] : [] };
    return "symbol" in event ? { ...event, symbol } : event;
  });
}

function* plainerSecurities(session: Session): Iterable<Session> {
  const { securities } = session.start;
  for (const field of new Set(securities.flatMap((security) => Object.keys(omit(security, "symbol"))))) {
    // The ordinary stock is the one with a pause trigger, which `plainerBand` moves toward.
    if (field === "pauseTrigger" && session.events.some((event) => event.type === "order" && event.obligation))
      continue;
    const plainer = withSecurities(session, (security) => omit(security, field));
    yield plainer;
    const lot = securities[0]?.roundLot;
    if (field === "roundLot" && lot)
      yield mapSizes(
        plainer,
        (size) => Math.floor(size / lot) * 100 + (size % lot === lot - 1 && lot > 2 ? 99 : size % lot),
      );
    if (field === "pilotGroup") yield* withPennyTicks(plainer);
  }
  if (securities.some(({ pilotGroup }) => pilotGroup === "G2" || pilotGroup === "G3")) {
    yield withSecurities(session, (security) => (security.pilotGroup ? { ...security, pilotGroup: "G1" } : security));
  }
}

/** The same moves in cents that a session made in nickels. */
function* withPennyTicks(session: Session): Iterable<Session> {
  const [base] = pricesIn(session);
  if (base === undefined) return;
  const fifth = (amount: Price) => Math.round(amount / 5);
  yield mapFields(
    mapFields(session, LEVELS, (price) => base + fifth(price - base)),
    ["offset", "discretion"],
    fifth,
  );
}

export const fewerTerms: Pass = function* (session) {
  for (const field of new Set(session.events.flatMap(optionalFields))) {
    const carriers = session.events.filter((event) => optionalFields(event).includes(field));
    if (carriers.length > 1)
      yield mapEvents(session, (event) => (carriers.includes(event) ? omit(event, field) : event));
  }
  for (const [index, event] of session.events.entries()) {
    for (const field of optionalFields(event)) yield withEvent(session, index, omit(event, field));
    if (event.type === "order" && event.side.startsWith("sell-"))
      yield withEvent(session, index, { ...event, side: "sell" });
    if (event.type === "order" && event.minQtyMode)
      yield withEvent(session, index, omit(event, "minQty", "minQtyMode"));
    if (event.type === "order" && event.obligation) yield withEvent(session, index, omit(event, "firm", "obligation"));
  }
};

/** Puts a plain limit order where the reference had a peg, a market order, a slid order or a replaced one. */
export const plainerOrders = ({ rulebook, hello }: Scope): Pass =>
  function* (session) {
    const exchange = new Exchange(rulebook, session.start);
    const plain = new Map<number, OrderEvent[]>();
    const slide = rulebook.features.has("sliding") &&
      !hello.features.includes("sliding") && { slide: "cancel" as const };
    for (const [index, event] of session.events.entries()) {
      const terms = "id" in event ? exchange.venue.orders.get(event.id)?.terms : undefined;
      const { reports } = exchange.apply(event);
      if (event.type === "replace" && terms) yield* withoutReplace(session, index, terms);
      if (event.type !== "order") continue;
      const order = exchange.venue.orders.get(event.id);
      const price =
        order?.state === "resting" ? order.ranked : reports.findLast((report) => report.type === "trade")?.price;
      const isSpecial =
        (event.kind ?? "limit") !== "limit" || event.discretion !== undefined || event.stopPrice !== undefined;
      if (!isSpecial && (price === undefined || price === event.price || order?.state !== "resting")) continue;
      const bare = omit(event, "kind", "offset", "midpoint", "qdp", "discretion", "stopPrice");
      const more = {
        ...(event.kind === "market" && !event.tif && { tif: "ioc" as const }),
        ...(event.kind === "mm-peg" && { obligation: true }),
      };
      const shown = order?.hidden || event.hidden ? { hidden: true } : slide;
      const prices =
        price === undefined
          ? pricesIn(session).slice(0, 2)
          : isSpecial
            ? [price, ...pricesIn(session).slice(-1)]
            : [price];
      plain.set(
        index,
        prices.map((each) => ({ ...bare, ...more, ...shown, price: each })),
      );
    }
    if (plain.size > 1) yield mapEvents(session, (event, index) => plain.get(index)?.[0] ?? event);
    for (const [index, events] of plain) for (const event of events) yield withEvent(session, index, event);
  };

/** Enters the order with its new terms: in the first place, or at the time of the replace. */
function* withoutReplace(session: Session, at: number, terms: Terms): Iterable<Session> {
  const request = session.events[at] as Event & { id: string };
  const entered = session.events.findIndex((event) => event.type === "order" && event.id === request.id);
  const original = session.events[entered] as OrderEvent;
  const changes = omit(request, "type", "time", "book");
  const order = {
    ...original,
    qty: terms.qty,
    ...("kind" in changes ? {} : { price: terms.price }),
    ...changes,
  } as OrderEvent;
  const whole = order.price === undefined || order.kind === "market" ? omit(order, "price") : order;
  const leave = (from: Session, index: number) => ({ start: from.start, events: from.events.toSpliced(index, 1) });
  yield leave(withEvent(session, entered, whole), at);
  yield leave(withEvent(session, at, { ...whole, time: request.time, book: request.book }), entered);
}

const SIZES = ["qty", "minQty", "maxFloor"];
const LEVELS = ["price", "stopPrice", "bid", "ask"];

function mapFields(session: Session, fields: readonly string[], change: (value: number) => number): Session {
  return mapEvents(session, (event) => {
    const changed = Object.entries(event).map(([field, value]) => [
      field,
      fields.includes(field) && typeof value === "number" ? change(value) : value,
    ]);
    return Object.fromEntries(changed) as Event;
  });
}

const mapSizes = (session: Session, change: (size: number) => number) => mapFields(session, SIZES, change);

const valuesIn = ({ events }: Session, fields: readonly string[]): number[] =>
  events.flatMap((event) =>
    Object.entries(event).flatMap(([field, value]) =>
      fields.includes(field) && typeof value === "number" ? value : [],
    ),
  );

export const pricesIn = (session: Session): Price[] => valuesIn(session, LEVELS);

export const rounderSizes = ({ rulebook }: Scope): Pass =>
  function* (session) {
    const lot = rulebook.rules.roundLot(session.start.securities[0] as Security);
    const round = [...new Set([lot, 2 * lot, 3 * lot, 1, 2, 4 * lot, 5 * lot])];
    const rounderThan = (size: number) => (round.includes(size) ? round.slice(0, round.indexOf(size)) : round);
    if (valuesIn(session, SIZES).filter((size) => size !== lot).length > 1) yield mapSizes(session, () => lot);
    for (const [index, event] of session.events.entries()) {
      if (event.type !== "order" && event.type !== "replace") continue;
      for (const field of ["qty", "minQty", "maxFloor"] as const) {
        for (const size of event[field] === undefined ? [] : rounderThan(event[field]))
          yield withEvent(session, index, { ...event, [field]: size });
      }
    }
  };

const TEN_DOLLARS = 10 * DOLLAR;
const TEN_O_CLOCK = 10 * HOUR;

/** Changes that only make a case easier to read, unless the failure needs an odd price, time or id. */
export const tidier: Pass = function* (session) {
  const { events } = session;
  const [first] = pricesIn(session);
  const shift = first === undefined ? 0 : Math.round((TEN_DOLLARS - first) / (5 * CENT)) * 5 * CENT;
  if (shift !== 0 && pricesIn(session).every((price) => price >= DOLLAR || price % CENT === 0))
    yield mapFields(session, LEVELS, (price) => (price > 0 ? price + shift : price));
  if (shift !== 0 && (first as Price) < DOLLAR) {
    const scaled = mapFields(session, LEVELS, (price) => TEN_DOLLARS + (price - (first as Price)) * 100);
    yield mapFields(scaled, ["offset", "discretion"], (amount) => amount * 100);
  }
  const onTheSecond = (index: number) => TEN_O_CLOCK + index * SECOND;
  const untidy = events.findIndex(({ time }, index) => time !== onTheSecond(index));
  // The events up to some point go a second apart, and those after it keep their distance from it.
  for (let pivot = events.length - 1; untidy >= 0 && pivot >= untidy; pivot--) {
    const lag = onTheSecond(pivot) - (events[pivot] as Event).time;
    yield mapEvents(session, (event, index) => ({
      ...event,
      time: index <= pivot ? onTheSecond(index) : Math.min(24 * HOUR - 1, event.time + lag),
    }));
  }
  const ids = idsIn(session);
  if (ids.some((id, index) => id !== orderId(index))) yield withIds(session, (id) => orderId(ids.indexOf(id)));
};

/** Puts an away quote in the place of each sale, to tell a fault of the last sale from one of any reference. */
export const quotesForSales: Pass = function* (session) {
  const { events } = session;
  if (!events.some(({ type }) => type === "sale")) return;
  const buying = events.findLast((event) => event.type === "order")?.side === "buy";
  yield mapEvents(session, (event) => {
    if (event.type !== "sale") return event;
    const { time, symbol, price, book } = event;
    return {
      type: "quote",
      time,
      symbol,
      bid: buying ? price : null,
      ask: buying ? null : price,
      ...(book && { book }),
    };
  });
};

/** Moves a case into an ordinary stock in the middle of the day, and its quotes by as much as the percentages differ. */
export const plainerBand = (scope: Scope): Pass =>
  function* (session) {
    const { rulebook } = scope;
    const quote = session.events.findLast((event) => event.type === "order" && event.obligation);
    if (scope.securities || quote?.type !== "order" || !hasOddBand(session, rulebook)) return;
    const trigger = rulebook.clauses.has("quoting.percent-trigger") && { pauseTrigger: "10" };
    const stock = withSecurities(session, (security) => ({ ...omit(security, "tier", "previousClose"), ...trigger }));
    const plain = mapEvents(stock, (event, index) => ({ ...event, time: TEN_O_CLOCK + index * SECOND }));
    const side = sideOf(quote.side);
    const [from, to] = [session, plain].map(({ start, events }) => {
      const exchange = new Exchange(rulebook, start);
      for (const event of events) exchange.apply(event);
      const market = exchange.markets.get(quote.symbol) as Market;
      const reference = market.away[side] ?? market.lastSale ?? 0;
      return percentOf(reference, market.rules.band(reference, market).designatedPercentage).down;
    }) as [Price, Price];
    for (const round of [roundUp, roundDown]) {
      const moved = (price: Price) => round(side, plus(side, price, from - to), price < DOLLAR ? 100 : CENT);
      yield mapEvents(plain, (event) =>
        event.type === "order" && event.obligation && event.price ? { ...event, price: moved(event.price) } : event,
      );
    }
  };
