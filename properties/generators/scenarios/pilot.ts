import { plus } from "../../../oracles/market/mirror.js";
import { percentOf } from "../../../oracles/market/percent.js";
import { CENT } from "../../../oracles/market/price.js";
import { anyQuote } from "../moves.js";
import { probe } from "../probes.js";
import type { Script, SomeTerms } from "../script.js";
import { lockHiddenBid } from "./edge.js";
import { slideAndWalk } from "./nms.js";
import { pegAndWalk } from "./pegs.js";
import { FROM_A_DOLLAR, type Scenario, TEST_GROUPS } from "./scenario.js";

/** Orders that some groups refuse and others accept. */
function tryRefused(s: Script): void {
  const { dice } = s;
  const inPennies = () => s.at(-1) + dice.between(1, 4) * CENT;
  s.quoteAt(-3, 3);
  const orders: (() => SomeTerms)[] = [
    () => ({ price: inPennies() }),
    () => ({
      price: inPennies(),
      ...dice.pick<SomeTerms>([{ hidden: true }, { tif: "ioc" }, { kind: "primary-peg" }]),
    }),
    () => ({ kind: "midpoint-peg", price: dice.pick([inPennies(), s.at(1)]) }),
    () => ({ kind: "midpoint-peg", midpoint: "alternate" }),
    () => ({ kind: "market-peg", offset: plus(s.side, 0, -5 * CENT), price: dice.percent(30) ? s.at(0) : undefined }),
    () => ({ kind: "supplemental-peg", price: dice.percent(30) ? s.at(0) : undefined }),
    () => ({ price: s.at(-1), discretion: 5 * CENT }),
    () => ({ kind: "mdo" }),
    () => ({ price: s.at(-1) + dice.pick([1_000, 500, 23_000]), hidden: true, retailProgram: true }),
  ];
  dice.times(4, 7, () => s.bid(dice.pick(orders)()));
  if (dice.percent(40)) s.replace(s.bid({ price: s.at(-2) }), { price: inPennies() });
}

export const PILOT_SCENARIOS: readonly Scenario[] = [
  { aims: ["pilot.scope"], groups: ["C", "C", "G1", "G3", undefined], oddDate: 60, play: tryRefused },
  {
    aims: [
      "pilot.quote-increment",
      "pilot.midpoint-entry",
      "pilot.discretion",
      "pilot.market-peg-g3",
      "pilot.supplemental-g3",
      "pilot.retail",
    ],
    groups: ["G1", "G1", "G2", "G3", "G3", "C"],
    play: tryRefused,
  },
  {
    aims: ["pilot.quote-increment"],
    groups: TEST_GROUPS,
    anchors: FROM_A_DOLLAR,
    play(s) {
      if (s.events.length > 0) return;
      // Another venue may quote off the step. What follows its quote must not.
      s.sliding = false;
      s.interlude = undefined;
      const quote = () => s.quote(s.at(-2) + s.dice.between(0, 4) * CENT, s.at(2) + s.dice.between(0, 4) * CENT);
      quote();
      s.dice.times(1, 2, () =>
        s.bid(
          s.dice.pick<SomeTerms>([{ kind: "primary-peg" }, { price: s.at(4), hidden: true }, { kind: "market-peg" }]),
        ),
      );
      quote();
      s.quoteAt(-2, 2);
    },
  },
  {
    aims: ["pilot.g1-trading", "pilot.trade-increment", "pilot.midpoint-price"],
    delicate: true,
    groups: ["G1", "G1", "G2", "G3"],
    anchors: FROM_A_DOLLAR,
    play: lockHiddenBid,
  },
  { aims: ["pilot.midpoint-price", "pilot.trade-increment"], groups: TEST_GROUPS, play: pegAndWalk("midpoint-peg") },
  {
    aims: ["pilot.midpoint-price", "pilot.trade-increment"],
    groups: TEST_GROUPS,
    play(s) {
      s.quoteAt(-2, s.dice.between(1, 2));
      if (s.dice.percent(50)) s.offer({ price: s.at(-s.dice.between(0, 1)), hidden: true });
      s.bid({ kind: "midpoint-peg", qty: 4 * s.lot, price: s.dice.percent(25) ? s.at(-1) : undefined });
      s.dice.times(1, 3, () => s.hit(s.at(-s.dice.between(0, 2))));
    },
  },
  {
    aims: ["pilot.trade-at"],
    delicate: true,
    groups: ["G3", "G3", "G3", "G3", "G3", "G2"],
    anchors: ["low", "low", "round", "ordinary"],
    play(s) {
      const price = s.at(0);
      s.quoteAt(0, s.dice.pick([2, 2, 2, 2, 2, 0, -1]));
      s.dice.times(1, 3, () =>
        s.bid({
          price,
          ...s.dice.pick<SomeTerms>([{}, { hidden: true }, { maxFloor: s.lot, qty: 3 * s.lot }]),
        }),
      );
      const { blockShares, blockValue } = s.market.parameters;
      const block = Math.min(blockShares, Math.ceil(blockValue / price));
      s.dice.times(2, 3, () =>
        s.hit(price, Math.max(1, s.dice.pick([3 * s.lot, block, block, block - 1])), {
          iso: (s.can("iso") && s.dice.percent(20)) || undefined,
        }),
      );
    },
  },
  {
    aims: ["pilot.collar", "pilot.retail"],
    groups: TEST_GROUPS,
    anchors: ["round"],
    play(s) {
      const quote = s.at(s.dice.pick([0, 0, 1, 3]));
      const bound = plus(s.side, quote, percentOf(quote, s.market.parameters.collarPercent).down);
      const last = s.market.downToTick(s.side, bound);
      if (s.dice.percent(60)) s.quote(s.at(-2), s.step(last, 6));
      s.offer({ price: quote });
      for (const beyond of [0, 1_000, 26_000, 49_000, 50_000].filter(() => s.dice.percent(55))) {
        s.offer({ price: plus(s.side, last, beyond), hidden: true, retailProgram: true });
      }
      s.bid({ kind: "market", qty: 6 * s.lot, retailProgram: true });
    },
  },
  {
    aims: ["pilot.market-peg-swap"],
    delicate: true,
    groups: ["G1", "G1", "G2", "G2", "C"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      s.quoteAt(-3, 2);
      const peg: SomeTerms = { kind: "market-peg", offset: plus(s.side, 0, -2 * s.tick()) };
      const ahead: SomeTerms[] = [
        { price: s.at(0), hidden: true },
        { kind: "primary-peg", hidden: true, offset: plus(s.side, 0, 3 * s.tick()) },
      ];
      for (const terms of s.dice.shuffled([peg, ...[peg, ...ahead].filter(() => s.dice.percent(25))])) s.bid(terms);
      s.offer({
        price: s.at(s.dice.pick([0, 0, 0, 0, -1, 1])),
        postOnly: true,
        qty: s.dice.pick([1, s.lot, 3 * s.lot]),
      });
    },
  },
  {
    aims: ["pilot.hidden-midpoint"],
    groups: ["G3", "G3", "G3", "G2"],
    play(s) {
      s.quoteAt(-2, s.dice.between(1, 2));
      const id = s.bid({ price: s.at(s.dice.between(-1, 3)), hidden: true, qty: 3 * s.lot });
      s.dice.times(1, 4, () => {
        if (!s.watching) probe(s, s.find(id));
        anyQuote(s);
      });
    },
  },
  { aims: ["pilot.slide", "pilot.quote-increment"], groups: ["G3", "G3", "G1", "G2"], play: slideAndWalk },
  {
    aims: ["pilot.slide-cancel"],
    delicate: true,
    groups: ["G3", "G3", "G3", "G3", "G2"],
    play(s) {
      s.dice.times(1, 2, () => {
        s.quoteAt(-s.dice.between(1, 2), 0);
        const id = s.bid({ price: s.at(s.dice.between(0, 2)), slide: s.dice.percent(15) ? "multiple" : undefined });
        const hidden = s.offer({ price: s.at(s.dice.pick([0, 0, 0, 0, 1])), hidden: true });
        s.quoteAt(-2, s.dice.pick([1, 1, 1, 2, 0]));
        for (const each of [id, hidden].filter((each) => s.find(each))) s.cancel(each);
      });
    },
  },
];
