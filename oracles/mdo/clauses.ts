import type { Clause } from "../clause.js";

const filed = { citation: "EDGA 11.8(e)", filedIn: ["edga-2025"], needs: ["mdo"] };

export const MDO_CLAUSES: readonly Clause[] = [
  { ...filed, id: "mdo.peg", rule: "An MDO to buy is ranked at the NBB plus its offset." },
  {
    ...filed,
    id: "mdo.discretion",
    rule: "An MDO to buy will trade at any price up to and including the midpoint of the NBBO.",
    readings: ["It never trades above the midpoint, and is ranked there if its offset would put it higher."],
  },
  {
    ...filed,
    id: "mdo.limit",
    rule: "An MDO's limit caps its pegged price and its discretion, so one whose limit is below its pegged price rests at the limit.",
  },
  { ...filed, id: "mdo.not-nbbo", rule: "An MDO cannot by itself set the NBB or hold it up." },
  {
    ...filed,
    id: "mdo.sub-penny",
    rule: "From $1.00 up an MDO trades at a fraction of a cent only at the midpoint or under Rule 11.10(a)(4)(D).",
    readings: ["That rule is the one modelled as `edge.half-tick`."],
  },
  {
    ...filed,
    id: "mdo.modifiers",
    rule: "An MDO may carry only the modifiers that Rule 11.8(e) gives it.",
    readings: [
      "Post Only, ISO, a stop, a reserve, a minimum quantity and stated discretion are rejected.",
      "The limit may be left out.",
      "Under `mdoPostOnly: accept` it may be Post Only, and `edge.post-only` then applies to it. If it has no limit, its pegged price stands for one.",
    ],
    needs: ["mdo", ["post-only", "iso", "stop", "reserve", "discretion"]],
    settings: ["mdoPostOnly"],
  },
  {
    id: "mdo.terms",
    rule: "An MDO is displayed by default, cannot be IOC, FOK or routable, and needs both sides of the NBBO.",
    citation: "Cboe's Midpoint Discretionary Order product page",
    published: true,
    needs: ["mdo"],
  },
];
