import type { Clause } from "../clause.js";

/** The publication behind most published clauses. */
export const BOE = "Cboe Titanium U.S. Equities BOE Specification v2.4.55";

export const BOOK_CLAUSES: readonly Clause[] = [
  {
    id: "book.valid",
    rule: "An order is rejected if it reuses an id, has a size outside 1 to 999,999, has a price that is missing or not above zero, or has terms that exclude each other or that the rulebook lacks.",
    readings: [
      "A rejected order uses up its id.",
      "These exclude each other: a price and a market order; ISO and any kind but limit; routing and a peg, an ISO or a retail-program order; a stop and a peg; `hidden: false` and an order that is always hidden; `midpoint`, `qdp` or an offset and a kind that has no use for it.",
      "Stating a default value asks for nothing.",
      "Under `idReuse: finished` only the id of an open order is refused.",
    ],
    needs: [["validation", "unique-ids"]],
    settings: ["idReuse"],
    confirmed:
      "Cboe's BOE specification gives 999,999 shares as the system's limit, and rejects the id of a live order. It enforces no more than that, which is `idReuse: finished`.",
  },
  {
    id: "book.limit-price",
    rule: "A buy never pays more than its limit plus any discretion that it states.",
    citation: "EDGX 11.8(b)",
    filedIn: ["edgx-2017"],
  },
  { id: "book.maker-price", rule: "A trade takes its price from the order that was resting." },
  {
    id: "book.priority",
    rule: "The better price trades first; at one price displayed shares go before hidden orders and those before reserves; after that, the earlier order.",
    readings: ["A partial fill does not cost an order its place."],
  },
  {
    id: "book.quantity",
    rule: "Every share of an order is open, filled, cancelled or routed, and each change is reported.",
  },
  { id: "book.marketable", rule: "Two orders that are able to trade with each other do so." },
  {
    id: "book.uncrossed",
    rule: "The displayed bid stays below the displayed offer.",
    readings: ["If a lock or cross remains once nothing more can trade, the later of the two orders is cancelled."],
  },
  {
    id: "book.ioc",
    rule: "What an IOC order cannot fill on arrival is cancelled.",
    needs: ["ioc"],
    confirmed: "Cboe's BOE specification defines its IOC orders so.",
  },
  {
    id: "book.fok",
    rule: "A FOK order fills completely on arrival or does not trade at all.",
    needs: ["fok"],
    confirmed: "Cboe's BOE specification defines its FOK orders so.",
  },
  { id: "book.market", rule: "A market order takes what it can and never rests.", needs: ["market"] },
  {
    id: "book.cancel",
    rule: "A cancel removes the order that it names and no other; for an unknown or finished order it is rejected and nothing changes.",
  },
  {
    id: "book.replace",
    rule: "A replace that only lowers the size keeps the order's place, most others make it arrive anew, and a rejected one leaves it as it was.",
    citation: BOE,
    published: true,
    readings: [
      "`qty` is the new total, so the open size moves by the difference. If none is left the order is cancelled; `qty: 0` is rejected.",
      "A new Max Floor, a new stop price and a change among the sell marks also keep its place. A new Max Floor shows from the next refill.",
      "A decrease comes out of the reserve first. Restating a value changes nothing.",
      "The result must be valid as a new order, though a firm's registration is not tested again.",
      "Outside `edgx-2017`, the terms that may change are assumed to be those of `replace.terms`, less the minimum quantity.",
      "A replace that changes nothing may keep the order's place or lose it.",
    ],
    settings: ["replacePriority", "postOnlyReplace", "fixedTerms"],
    needs: [["replace", "reduce"]],
  },
  {
    id: "book.post-only",
    rule: "A Post Only order never takes: one that would is cancelled, whether it is new, replaced or partly filled.",
    readings: ["It cannot be a market, IOC, FOK, discretionary or routable order."],
    settings: ["postOnlyReplace"],
    needs: ["post-only"],
  },
  {
    id: "book.reserve",
    rule: "A reserve order shows its Max Floor, and tops up to it, at the back of the queue, when less than a round lot is showing.",
    citation: BOE,
    published: true,
    readings: [
      "Max Floor is a multiple of the round lot, and only a displayed limit order may have one.",
      "An order with no reserve left keeps its place.",
      "It tops up once the taker is done. Under `reserveRefill: each-slice` a display that is used up does so at once, behind the other displayed shares at its price, and the same taker goes on.",
      "Under `reserveRefill: in-place` the whole order trades in its own place, and it always shows its Max Floor, even a new one, or all that is left.",
    ],
    needs: ["reserve"],
    settings: ["reserveRefill"],
  },
  {
    id: "book.depth",
    rule: "The depth that an engine publishes has one level for each price at which shares are displayed, best first, with exactly those shares.",
    readings: [
      "An order counts at its display price. Odd lots count, and hidden shares, reserves and waiting orders do not.",
    ],
    needs: ["depth"],
    optIn: true,
  },
  {
    id: "engine.restart",
    rule: "Saving an engine's state and going on from the saved copy changes no later answer.",
    readings: ["A restart lets time pass as any event does, so it reports what falls due and nothing else."],
    needs: ["restart"],
    optIn: true,
  },
];
