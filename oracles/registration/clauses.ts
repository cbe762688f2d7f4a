import type { Clause } from "../clause.js";

const filedIn = ["edgx-2015"];
const needs = ["registration"];

export const REGISTRATION_CLAUSES: readonly Clause[] = [
  {
    id: "registration.capital",
    rule: "A market maker must keep at least the net capital that is required of it.",
    citation: "EDGX 11.17(a)",
    filedIn,
    readings: ["Having less is the ground `net-capital`. Grounds are reported even for a firm with no symbols."],
    needs,
  },
  {
    id: "registration.trader",
    rule: "A market maker needs at least one authorized trader who is not suspended.",
    citation: "EDGX 11.17(c)(4)",
    filedIn,
    readings: ["Having none, or an empty list, is the ground `no-trader`. Every listed trader is otherwise qualified."],
    needs,
  },
  {
    id: "registration.clearing",
    rule: "A market maker must clear its trades directly, through a direct clearing service or through a correspondent.",
    citation: "EDGX 11.20(a)(5)",
    filedIn,
    readings: ["Doing none of these is the ground `no-clearing`."],
    needs,
  },
  {
    id: "registration.application",
    rule: "A firm applies in writing to be a market maker, and the exchange weighs its application.",
    citation: "EDGX 11.17(a)",
    filedIn,
    notTestable: "People do this, outside the engine.",
  },
  {
    id: "registration.appeal",
    rule: "A firm may seek review of a decision on its registration or its obligations.",
    citation: "EDGX 11.17(e), 11.20(c)",
    filedIn,
    notTestable: "People do this, outside the engine.",
  },
  {
    id: "registration.discipline",
    rule: "A substantial or continued failure to make markets exposes a firm to discipline.",
    citation: "EDGX 11.20(c)",
    filedIn,
    notTestable: "The text sets no threshold, and the exchange decides case by case.",
  },
];
