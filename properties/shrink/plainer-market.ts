import { Exchange } from "../../oracles/engine/exchange.js";
import type { Market } from "../../oracles/engine/market.js";
import { type Security, type Session, sideOf } from "../../oracles/market/events.js";
import { plus, roundDown, roundUp } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { CENT, DOLLAR, type Price } from "../../oracles/market/price.js";
import { hasOddBand } from "../quoting/blame.js";
import type { Scope } from "../scope.js";
import { LEVELS, mapEvents, mapFields, mapSizes, omit, pricesIn, withSecurities, withStart } from "./edits.js";
import type { Pass } from "./removals.js";
import { tenOClockPlus } from "./tidier.js";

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
    const plain = mapEvents(stock, (event, index) => ({ ...event, time: tenOClockPlus(index) }));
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
