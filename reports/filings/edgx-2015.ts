import { DELETED, type Filing } from "./filing.js";

const PRICING = ["quoting.entry", "quoting.drift", "quoting.reference", "quoting.replenish"];

export const EDGX_2015: Filing = {
  rulebook: "edgx-2015",
  title: "EDGX Rules 11.17 and 11.20: market makers' registration and obligations (2015)",
  unquoted:
    "11.17(b), (c)(1) to (3), (d) and (f); 11.18; 11.19; and 11.20(a)(1) to (4), (b), the opening of (d)(2), and (d)(2)(C)",
  paragraphs: [
    {
      number: "11.17(a)",
      says: "A firm applies in writing, and the exchange weighs its capital, operations, staff, technology and record. A market maker keeps the net capital that SEC Rule 15c3-1 asks of it.",
      clauses: ["registration.application", "registration.capital"],
      unchecked: "The engine is told the required amount, so working it out under Rule 15c3-1 is not checked.",
    },
    {
      number: "11.17(c), (c)(4)",
      says: "The exchange may suspend or end the registration of a firm that has no qualified authorized trader, and a suspended trader does not count.",
      clauses: ["registration.trader"],
      unchecked: "Only the ground is checked, since acting on it is the exchange's choice.",
    },
    {
      number: "11.17(e)",
      says: "Anyone harmed by a decision on registration may ask for a review.",
      clauses: ["registration.appeal"],
    },
    {
      number: "11.20(a)",
      says: "A registered market maker trades for its own account so as to help keep markets fair and orderly, as far as it reasonably can.",
      clauses: ["quoting.fair-dealing"],
    },
    {
      number: "11.20(a)(5)",
      says: "It clears through a registered clearing agency: as a participant, by a direct clearing service, or through another member.",
      clauses: ["registration.clearing"],
    },
    {
      number: "11.20(c)",
      says: "A serious or lasting failure to make markets can bring discipline, up to the loss of registration. The exchange keeps its other powers, and the firm may ask for a review.",
      clauses: ["registration.discipline", "registration.appeal"],
    },
    {
      number: "11.20(d)(1)",
      says: "Throughout regular hours a market maker displays a bid and an offer, marked as its quote, in each of its securities. Each shows a normal unit of trading or more, which is 100 shares unless set otherwise, and limit orders at that price may add to it. After a fill it enters new interest at once, or points to some that already rests.",
      clauses: ["quoting.two-sided", "quoting.size", "quoting.replenish"],
    },
    {
      number: "11.20(d)(1)(A)",
      says: "Time in which a fault of the exchange's systems keeps a firm from quoting is not held against it.",
      clauses: ["quoting.excused"],
    },
    {
      number: "11.20(d)(1)(B)(i)",
      says: "A halt, suspension or pause lifts the duty until the primary listing market next reports a regular-way trade.",
      clauses: ["quoting.halt"],
    },
    {
      number: "11.20(d)(1)(B)(ii)",
      says: "A Limit State or a Straddle State lifts it for as long as that lasts.",
      clauses: ["quoting.luld"],
    },
    {
      number: "11.20(d)(1)(C)",
      says: "The exchange may allow further exceptions, for legal, regulatory or other good reasons.",
      clauses: ["quoting.excused"],
      unchecked: "The engine is told that a firm is excused. Whether to excuse it is the exchange's choice.",
    },
    {
      number: "11.20(d)(2)(A)",
      says: "A bid enters within the Designated Percentage of the national best bid, or of the last sale if there is none. Once that price rises to leave it beyond the Defined Limit, or it is filled or cancelled, another qualifying bid must take its place.",
      clauses: PRICING,
    },
    {
      number: "11.20(d)(2)(B)",
      says: "The same holds for an offer, measured from the national best offer.",
      clauses: PRICING,
    },
    {
      number: "11.20(d)(2)(D)",
      says: "The Designated Percentage is 8% in Tier 1, or 20% from 9:30 to 9:45 and from 15:35 to the close. In Tier 2 it is 28%, or 30% for a stock under $1.00.",
      clauses: ["quoting.percent-tiers"],
    },
    {
      number: "11.20(d)(2)(E)",
      says: "The Defined Limit is 9.5% in Tier 1, or 21.5% at those times. In Tier 2 it is 29.5%, or 31.5% for a stock under $1.00.",
      clauses: ["quoting.percent-tiers"],
    },
    {
      number: "11.20(d)(2)(D) to (G), former",
      says: "The percentages went by whether a stock was one of the original circuit-breaker securities.",
      unchecked: DELETED,
    },
    {
      number: "11.20(d)(2), formerly (H)",
      says: "A market maker is free to quote closer to the market than it must.",
      clauses: ["quoting.closer"],
    },
    {
      number: "11.20(d)(2), formerly (I)",
      says: "Quotations go in whole cents from $1.00 up, and in hundredths of a cent below that.",
      clauses: ["nms.tick"],
    },
    {
      number: "11.20, former policy .01",
      says: "A market maker had to copy to the exchange any notice that it gave the SEC under Rule 17a-11.",
      unchecked: DELETED,
    },
  ],
};
