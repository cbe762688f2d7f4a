import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import type { ObligationStatus } from "../market/answers.js";
import { SIDES, type Side } from "../market/events.js";
import { excess } from "../market/mirror.js";
import { percentOf } from "../market/percent.js";
import type { Price } from "../market/price.js";
import { OPEN } from "../market/time.js";
import type { Amendment } from "../rulebook.js";
import type { Rules } from "../rules.js";
import { QUOTING_CLAUSES } from "./clauses.js";

/** quoting.two-sided: only identified, displayed interest counts. */
const isIdentified = (order: Order): boolean =>
  (order.terms.obligation || order.terms.kind === "mm-peg") && order.state === "resting" && order.display !== null;

/** quoting.entry, quoting.drift, quoting.closer. An order cannot qualify by being its own reference. */
const qualifies: Rules["qualifies"] = (order, market) => {
  const { side, qualified } = order;
  const reference = market.rules.quotingReference(side, market, qualified ? undefined : order);
  if (reference === null) return true;
  const band = market.rules.band(reference, market);
  const allowed = percentOf(reference, qualified ? band.definedLimit : band.designatedPercentage).down;
  return excess(side, reference, order.display as Price) <= allowed;
};

const quotesOf = (firm: string, side: Side, market: Market): Order[] =>
  market.select((order) => order.terms.firm === firm && order.side === side && isIdentified(order));

/** quoting.two-sided, quoting.size, quoting.replenish */
const obligation: Rules["obligation"] = (firm, side, market) => {
  const { time, close, registrations } = market.venue;
  if (time < OPEN || time >= close || !registrations.get(firm)?.includes(market.security.symbol)) return "off";
  if (market.rules.isSuspended(firm, market)) return "suspended";
  const quotes = quotesOf(firm, side, market).filter((order) => order.qualified);
  const shownWith = ({ display }: Order) =>
    quotes.reduce((shares, order) => (order.display === display ? shares + order.shown : shares), 0);
  return quotes.some((order) => shownWith(order) >= market.roundLot) ? "met" : "breached";
};

/** Notes the clauses behind a change between met and breached. */
function noteChange(firm: string, side: Side, status: ObligationStatus, market: Market): void {
  const quotes = quotesOf(firm, side, market);
  const percentages = market.venue.rulebook.clauses.has("quoting.percent-tiers") ? "tiers" : "trigger";
  if (status === "met") {
    for (const clause of ["quoting.entry", "quoting.closer", "quoting.size"]) market.decided(clause, quotes.at(-1));
    if (market.away[side] === null) market.decided("quoting.reference", quotes.at(-1));
  } else if (market.venue.reports.some(({ type }) => type === "trade" || type === "cancelled")) {
    market.decided("quoting.replenish");
  } else if (quotes.some((order) => !order.qualified)) {
    for (const clause of ["quoting.drift", `quoting.percent-${percentages}`]) market.decided(clause, quotes.at(-1));
  }
}

const reportObligations: Rules["reportObligations"] = (market) => {
  const { venue, obligations, security } = market;
  for (const firm of venue.registrations.keys()) {
    const last = obligations.get(firm) ?? { buy: "off", sell: "off" };
    obligations.set(firm, last);
    for (const side of SIDES) {
      const status = market.rules.obligation(firm, side, market);
      if (status === last[side]) continue;
      market.decided("quoting.two-sided");
      if (venue.notes && isLive(status) && isLive(last[side])) noteChange(firm, side, status, market);
      last[side] = status;
      venue.reports.push({ type: "obligation", firm, symbol: security.symbol, side, status });
    }
  }
};

const isLive = (status: ObligationStatus) => status === "met" || status === "breached";

/** The monitor of the two-sided quoting obligation. Its percentages and suspensions are amendments of their own. */
export const QUOTING: Amendment = {
  clauses: QUOTING_CLAUSES,
  rules: (inherited) => ({
    qualifies,
    obligation,
    reportObligations,
    timers: (venue) => [...inherited.timers(venue), OPEN],
    watches: (order) => isIdentified(order) || inherited.watches(order),
    register: (event, venue) => {
      venue.registrations.set(event.firm, event.symbols);
    },
    // quoting.reference
    quotingReference: (side, market, without) => market.rules.bestQuote(side, market, without) ?? market.lastSale,
    qualify: (market) => {
      for (const order of market.select(isIdentified)) order.qualified = market.rules.qualifies(order, market);
    },
  }),
};
