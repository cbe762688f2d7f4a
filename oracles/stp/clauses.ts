import { BOE } from "../book/clauses.js";
import type { Clause } from "../clause.js";

const published = { citation: `EDGX 11.10(d), as described in 91 FR 5145 and the ${BOE}`, published: true };

export const STP_CLAUSES: readonly Clause[] = [
  {
    ...published,
    id: "stp.scope",
    rule: "Two orders of one firm that both have `stp` do not trade with each other, unless they give different groups. The taker's value says what happens instead when it comes to that maker, and its earlier fills stand.",
    readings: [
      "`stp` without `firm` is rejected, and a replace can change neither of them, nor the group.",
      "Prevention is the last test. It does not arise where Post Only, a minimum or another rule already keeps the two orders apart.",
      "It also holds between resting orders that move into each other, where the later stamp is the taker.",
      "An order that prevention keeps from its FOK, all-or-none or minimum trades nothing, takes nothing from any maker, and is itself cancelled.",
      "Shares that prevention removes neither start nor restart a QDP period.",
    ],
    needs: [["stp-cancel-newest", "stp-cancel-oldest", "stp-cancel-both", "stp-cancel-smallest", "stp-decrement"]],
  },
  {
    ...published,
    id: "stp.cancel-newest",
    rule: "Under `cancel-newest` what is left of the taker is cancelled, and the maker stays.",
    needs: ["stp-cancel-newest"],
  },
  {
    ...published,
    id: "stp.cancel-oldest",
    rule: "Under `cancel-oldest` the maker is cancelled, and the taker goes on to the next.",
    needs: ["stp-cancel-oldest"],
  },
  {
    ...published,
    id: "stp.cancel-both",
    rule: "Under `cancel-both` the maker and what is left of the taker are both cancelled.",
    needs: ["stp-cancel-both"],
  },
  {
    ...published,
    id: "stp.cancel-smallest",
    rule: "Under `cancel-smallest` the order with fewer open shares is cancelled, or both if they are equal. A taker that is left goes on.",
    readings: [
      "A maker's open shares include its reserve.",
      "That equal orders both go is what the Texas Stock Exchange and NYSE publish.",
    ],
    needs: ["stp-cancel-smallest"],
  },
  {
    ...published,
    id: "stp.decrement",
    rule: "Under `decrement` the smaller order is cancelled, and the larger loses as many shares, from its total too. Equal orders both go, and so does a larger maker whose own value is not `decrement`.",
    readings: ["A maker's open shares include its reserve, which goes first. The maker keeps its place."],
    needs: ["stp-decrement"],
  },
];
