import type { Clause } from "../clause.js";

const needs = ["quoting"];

/** The duty itself, which three of the filings state. */
const duty = {
  citation: "EDGX 11.20(d)(1)",
  citationIn: { "nsx-2010": "NSX 11.8(a)(1)(A)", "edga-2025": "EDGA 11.20(d)(1)" },
  filedIn: ["nsx-2010", "edgx-2015", "edga-2025"],
  needs,
};

const pricing = {
  citation: "EDGX 11.20(d)(2)(A), (B)",
  citationIn: { "nsx-2010": "NSX 11.8(a)(1)(B)(i), (ii)" },
  filedIn: ["nsx-2010", "edgx-2015"],
  needs,
};

const conduct = { citationIn: { "nsx-2010": "NSX 11.8(a)" }, filedIn: ["nsx-2010", "edgx-2015"] };

export const QUOTING_CLAUSES: readonly Clause[] = [
  {
    ...duty,
    id: "quoting.two-sided",
    rule: "From 9:30 to the close a market maker must show a bid and an offer, identified as its quote, in each security that it is registered in.",
    readings: [
      "The duty is the firm's. What is checked is the status that the engine reports: `met` or `breached` in those hours, and `off` outside them.",
      "An order is identified if it has `obligation: true` or is a Market Maker Peg.",
    ],
  },
  {
    ...duty,
    id: "quoting.size",
    rule: "A market maker's quote must show at least one round lot.",
    readings: ["Qualifying orders at one price add up, and a mixed lot counts."],
  },
  {
    ...pricing,
    id: "quoting.entry",
    rule: "A bid counts toward the obligation only if, when entered, it is within the Designated Percentage of the reference price.",
    readings: [
      "The distance is the reference less the display price, over the reference, and is worked out exactly.",
      "The reference is found without the order itself, also after a replace that makes it arrive anew.",
      "A resting order qualifies too, as soon as a later event or the clock leaves it that close.",
    ],
  },
  {
    ...pricing,
    id: "quoting.drift",
    rule: "A bid that has qualified counts until it is more than the Defined Limit from the reference price.",
    readings: [
      "It also stops counting when the time of day narrows the limit.",
      "A qualified bid that is itself the NBB is at no distance.",
    ],
  },
  {
    ...duty,
    id: "quoting.replenish",
    rule: "When a market maker's quote is filled or cancelled, other qualifying interest must be there.",
    citation: "EDGX 11.20(d)(1), (2)",
    readings: ["There is no grace time."],
  },
  {
    ...pricing,
    id: "quoting.reference",
    rule: "A bid's distance is measured from the NBB, or from the last sale when there is no NBB.",
    readings: ["With neither, any price qualifies."],
    settings: ["oddLots"],
  },
  {
    ...pricing,
    id: "quoting.closer",
    rule: "Quoting closer to the NBBO than required is never a breach.",
    citation: "EDGX 11.20(d)(2)",
    citationIn: { "nsx-2010": "NSX 11.8(a)(1)(B)(vi)" },
  },
  {
    ...conduct,
    id: "quoting.fair-dealing",
    rule: "A market maker deals for its own account so as to help keep markets fair and orderly.",
    citation: "EDGX 11.20(a)",
    notTestable: "It is a judgement on a firm's conduct over time, and no engine reports it.",
  },
];

export const PERCENT_TIERS: Clause = {
  id: "quoting.percent-tiers",
  rule: "The Designated Percentage and Defined Limit are 8% and 9.5% in Tier 1 (20% and 21.5% before 9:45 and from 15:35), and 28% and 29.5% in Tier 2 (30% and 31.5% under $1.00).",
  citation: "EDGX 11.20(d)(2)(D), (E)",
  filedIn: ["edgx-2015"],
  readings: [
    "The mention of Rule 11.16(e) describes the two windows and adds no condition.",
    "`tierPrice` says which price is compared with $1.00; with no previous close it is the reference.",
    "`earlyClose` says when the afternoon window opens on a short day.",
  ],
  settings: ["tierPrice", "earlyClose"],
  needs,
};

export const PERCENT_TRIGGER: Clause = {
  id: "quoting.percent-trigger",
  rule: "The Designated Percentage is the stock's pause trigger less 2 points and the Defined Limit is it less 0.5, taking the trigger as 22% while triggers are not in effect and 32% for a stock with none.",
  citation: "NSX 11.8(a)(1)(B)(iv), (v)",
  filedIn: ["nsx-2010"],
  readings: ["Triggers are in effect from 9:45 until 25 minutes before the close, and the 32% holds all day."],
  needs,
};

export const SUSPENSION_CLAUSES: readonly Clause[] = [
  {
    id: "quoting.halt",
    rule: "The obligation is suspended from a halt until the first regular-way sale on the primary market after it.",
    citation: "EDGX 11.20(d)(1)(B)(i)",
    filedIn: ["edgx-2015"],
    needs: ["quoting", "halts"],
  },
  {
    id: "quoting.luld",
    rule: "The obligation is suspended for as long as the stock is in a Limit State or a Straddle State.",
    citation: "EDGX 11.20(d)(1)(B)(ii)",
    filedIn: ["edgx-2015"],
    needs: ["quoting", "halts"],
  },
  {
    id: "quoting.excused",
    rule: "Time lost to a failure of the exchange's systems does not count against a market maker, and the exchange may grant other exceptions.",
    citation: "EDGX 11.20(d)(1)(A), (C)",
    filedIn: ["edgx-2015"],
    readings: [
      "An `excuse` event is the exchange's finding, and the status while it stands is `suspended`.",
      "`active: false` ends only the excuse with the same symbol, reason and firm.",
    ],
    needs,
  },
];
