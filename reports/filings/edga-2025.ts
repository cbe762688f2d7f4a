import type { Filing } from "./filing.js";

export const EDGA_2025: Filing = {
  rulebook: "edga-2025",
  title:
    "EDGA Rules 11.6(s), 11.8(e) and 11.20(d): round lots, MidPoint Discretionary Orders and Quote Depletion Protection (2025)",
  unquoted: "11.6(a) to (r); 11.8(a) to (d), and (e)(1) to (9); and 11.20(a) to (c)",
  paragraphs: [
    {
      number: "11.6(s)(1)",
      says: "A stock's round lot is whatever its primary listing market assigns, in place of the former 100 shares. An order for a round lot can be a protected quotation.",
      clauses: ["lot.size", "lot.protected"],
    },
    {
      number: "11.8(e), sentence 1",
      says: "A MidPoint Discretionary Order (MDO) to buy follows the national best bid, with any offset, and has discretion to pay as much as the midpoint.",
      clauses: ["mdo.peg", "mdo.discretion"],
    },
    {
      number: "11.8(e), sentences 2 and 3",
      says: "Its limit caps both its pegged price and its discretion. If the limit is below the pegged price, it rests at the limit.",
      clauses: ["mdo.limit"],
    },
    {
      number: "11.8(e), sentence 4",
      says: "It takes its price from the national best bid, and cannot by itself set that bid or hold it up.",
      clauses: ["mdo.not-nbbo"],
    },
    {
      number: "11.8(e), sentence 5",
      says: "From $1.00 up it trades at a fraction of a cent only at the midpoint, or under Rule 11.10(a)(4)(D).",
      clauses: ["mdo.sub-penny"],
    },
    {
      number: "11.8(e), sentence 6",
      says: "Though it is a limit order, it works, and takes modifiers, only as Rule 11.8(e) provides.",
      clauses: ["mdo.modifiers"],
      unchecked:
        "The modifiers are listed in (e)(1) to (9), which the filing does not quote, so accepting one breaks no filed text.",
    },
    {
      number: "11.8(e)(10), sentences 1 and 2",
      says: "An MDO may ask for Quote Depletion Protection (QDP). A QDP period for buys starts, or starts again, when trades leave the venue's best displayed bid below a round lot.",
      clauses: ["qdp.trigger"],
    },
    {
      number: "11.8(e)(10), sentence 3",
      says: "During the period an MDO with QDP has no discretion, and trades only at its ranked price.",
      clauses: ["qdp.ranked-only"],
    },
    {
      number: "11.8(e)(10), sentence 4",
      says: "The period runs for two milliseconds from its start, or from a later trade or cancel of the best displayed bid that renews it.",
      clauses: ["qdp.duration", "qdp.cancel"],
    },
    {
      number: "11.8(e)(10), sentence 5",
      says: "Unless the user says otherwise, an MDO to buy with QDP is hidden, and is offset one tick below the national best bid.",
      clauses: ["qdp.defaults"],
    },
    {
      number: "11.20(d)(1)",
      says: "Throughout regular hours a market maker displays a bid and an offer, marked as its quote, in each of its securities. Each shows a normal unit of trading or more, which is now the stock's round lot, and limit orders at that price may add to it. After a fill it enters new interest at once, or points to some that already rests.",
      clauses: ["quoting.two-sided", "quoting.size", "lot.size", "quoting.replenish"],
    },
  ],
};
