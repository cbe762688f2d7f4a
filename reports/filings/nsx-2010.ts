import { DELETED, type Filing } from "./filing.js";

export const NSX_2010: Filing = {
  rulebook: "nsx-2010",
  title: "NSX Rule 11.8: a market maker's duty to quote (2010)",
  unquoted: "11.8(a)(2) to (5), and (b) to (e)",
  paragraphs: [
    {
      number: "11.8(a)",
      says: "A registered market maker trades for its own account so as to help keep markets fair and orderly, as far as it reasonably can.",
      clauses: ["quoting.fair-dealing"],
    },
    {
      number: "11.8(a)(1), former",
      says: "A market maker had to keep round-lot limit orders on both sides at all times.",
      unchecked: DELETED,
    },
    {
      number: "11.8(a)(1)(A)",
      says: "Throughout regular hours a market maker displays a bid and an offer, marked as its quote, in each of its securities. Each shows one normal unit of trading or more, and limit orders at that price may add to it. After a fill it enters new interest at once, or points to some that already rests.",
      clauses: ["quoting.two-sided", "quoting.size", "quoting.replenish"],
    },
    {
      number: "11.8(a)(1)(B)",
      says: "The limits on a quote's price bind in NMS stocks during regular hours.",
      clauses: ["quoting.two-sided", "quoting.entry"],
      unchecked: "Every security that is sent is taken for an NMS stock, so no other kind is tried.",
    },
    {
      number: "11.8(a)(1)(B)(i)",
      says: "A bid enters within the Designated Percentage of the national best bid, or of the last sale if there is none. Once that price rises to leave it beyond the Defined Limit, or it is filled or cancelled, another qualifying bid must take its place.",
      clauses: ["quoting.entry", "quoting.drift", "quoting.reference", "quoting.replenish"],
    },
    {
      number: "11.8(a)(1)(B)(ii)",
      says: "The same holds for an offer, measured from the national best offer.",
      clauses: ["quoting.entry", "quoting.drift", "quoting.reference", "quoting.replenish"],
    },
    {
      number: "11.8(a)(1)(B)(iii)",
      says: "The exchange works out the national best bid and offer as it does protected quotations under Regulation NMS.",
      clauses: ["quoting.reference"],
      unchecked:
        "The filing does not give that procedure. The engine is told the best away quote, and how its own quotes join that is our model.",
    },
    {
      number: "11.8(a)(1)(B)(iv)",
      says: "The Designated Percentage is two points under the stock's pause trigger. The trigger counts as 22% at times when triggers do not apply, and as 32% for a stock that has none.",
      clauses: ["quoting.percent-trigger"],
    },
    {
      number: "11.8(a)(1)(B)(v)",
      says: "The Defined Limit is half a point under that same trigger.",
      clauses: ["quoting.percent-trigger"],
    },
    {
      number: "11.8(a)(1)(B)(vi)",
      says: "A market maker is free to quote closer to the market than it must.",
      clauses: ["quoting.closer"],
    },
  ],
};
