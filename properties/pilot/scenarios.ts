import { plus } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { CENT } from "../../oracles/market/price.js";
import { lockHiddenBid } from "../edge/scenarios.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { pegAndDrift } from "../mmpeg/scenarios.js";
import { anyQuote } from "../nms/generating.js";
import { slideAndWalk } from "../nms/scenarios.js";
import { pegAndWalk } from "../peg/scenarios.js";
import { TEST_GROUPS } from "./groups.js";

/** Orders that some groups refuse and others accept. */
function tryRefused(s: Script): void {
  const { random } = s;
  const inPennies = () => s.at(-1) + random.between(1, 4) * CENT;
  s.quoteAt(-3, 3);
  if (random.percent(70)) {
    s.bid({ price: s.at(-3) });
    s.offer({ price: s.at(3) });
  }
  const orders: (() => SomeTerms)[] = [
    () => ({ price: inPennies() }),
    () => ({
      price: inPennies(),
      ...random.pick<SomeTerms>([{ hidden: true }, { tif: "ioc" }, { kind: "primary-peg" }]),
    }),
    () => ({ kind: "midpoint-peg", price: random.pick([inPennies(), s.at(1)]) }),
    () => ({ kind: "midpoint-peg", midpoint: "alternate" }),
    () => ({ kind: "market-peg", offset: plus(s.side, 0, -5 * CENT), price: random.percent(30) ? s.at(0) : undefined }),
    () => ({ kind: "supplemental-peg", price: random.percent(30) ? s.at(0) : undefined }),
    () => ({ price: s.at(-1), discretion: 5 * CENT }),
    () => ({ kind: "mdo" }),
    () => ({ price: s.at(-1) + random.pick([1_000, 500, 23_000]), hidden: true, retailProgram: true }),
  ];
  random.times(4, 7, () => s.bid(random.pick(orders)()));
  if (random.percent(40)) s.replace(s.bid({ price: s.at(-2) }), { price: inPennies() });
}

export const PILOT_SCENARIOS: readonly Scenario[] = [
  { aims: ["pilot.mm-peg-rounding"], groups: TEST_GROUPS, play: pegAndDrift },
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
      const quote = () => s.quote(s.at(-2) + s.random.between(0, 4) * CENT, s.at(2) + s.random.between(0, 4) * CENT);
      quote();
      s.random.times(1, 2, () =>
        s.bid(
          s.random.pick<SomeTerms>([{ kind: "primary-peg" }, { price: s.at(4), hidden: true }, { kind: "market-peg" }]),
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
      s.quoteAt(-2, s.random.between(1, 2));
      if (s.random.percent(50)) s.offer({ price: s.at(-s.random.between(0, 1)), hidden: true });
      s.bid({ kind: "midpoint-peg", qty: 4 * s.lot, price: s.random.percent(25) ? s.at(-1) : undefined });
      s.random.times(1, 3, () => s.hit(s.at(-s.random.between(0, 2))));
    },
  },
  {
    aims: ["pilot.trade-at"],
    delicate: true,
    groups: ["G3", "G3", "G3", "G3", "G3", "G2"],
    anchors: ["low", "low", "round", "ordinary"],
    play(s) {
      const price = s.at(0);
      s.quoteAt(0, s.random.pick([2, 2, 2, 2, 2, 0, -1]));
      s.random.times(1, 3, () =>
        s.bid({
          price,
          ...s.random.pick<SomeTerms>([{}, { hidden: true }, { maxFloor: s.lot, qty: 3 * s.lot }]),
        }),
      );
      const { blockShares, blockValue } = s.market.parameters;
      const block = Math.min(blockShares, Math.ceil(blockValue / price));
      s.random.times(2, 3, () =>
        s.hit(price, Math.max(1, s.random.pick([3 * s.lot, block, block, block - 1])), {
          iso: (s.can("iso") && s.random.percent(20)) || undefined,
        }),
      );
    },
  },
  {
    aims: ["pilot.retail"],
    groups: ["G1", "G2", "G2", "G3", "G3"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      s.quoteAt(0, 2);
      for (const better of [0, 1_000, 4_000, 5_000, 6_000].filter(() => s.random.percent(55))) {
        s.bid({ price: plus(s.side, s.at(0), better), hidden: true, retailProgram: true });
      }
      s.hit(s.at(0), 6 * s.lot, { hidden: true, retailProgram: true });
    },
  },
  {
    aims: ["pilot.collar", "pilot.retail"],
    groups: ["G1", "G1", "G1", "G1", "G2", "G3"],
    anchors: ["round"],
    play(s) {
      const quote = s.at(s.random.pick([0, 0, 1, 3]));
      const bound = plus(s.side, quote, percentOf(quote, s.market.parameters.collarPercent).down);
      const last = s.market.downToTick(s.side, bound);
      if (s.random.percent(60)) s.quote(s.at(-2), s.step(last, 6));
      s.offer({ price: quote });
      for (const beyond of [0, 1_000, 26_000, 49_000, 50_000].filter(() => s.random.percent(55))) {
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
      if (s.exchange.venue.settings.pegReference === "own") s.offer({ price: s.at(2) });
      const peg: SomeTerms = { kind: "market-peg", offset: plus(s.side, 0, -2 * s.tick()) };
      const ahead: SomeTerms[] = [
        { price: s.at(0), hidden: true },
        { kind: "primary-peg", hidden: true, offset: plus(s.side, 0, 3 * s.tick()) },
      ];
      for (const terms of s.random.shuffled([peg, ...[peg, ...ahead].filter(() => s.random.percent(25))])) s.bid(terms);
      s.offer({
        price: s.at(s.random.pick([0, 0, 0, 0, -1, 1])),
        postOnly: true,
        qty: s.random.pick([1, s.lot, 3 * s.lot]),
      });
    },
  },
  {
    aims: ["pilot.hidden-midpoint"],
    groups: ["G3", "G3", "G3", "G2"],
    play(s) {
      s.quoteAt(-2, s.random.between(1, 2));
      const id = s.bid({ price: s.at(s.random.between(-1, 3)), hidden: true, qty: 3 * s.lot });
      s.random.times(1, 4, () => {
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
      s.random.times(1, 2, () => {
        s.quoteAt(-s.random.between(1, 2), 0);
        const id = s.bid({ price: s.at(s.random.between(0, 2)), slide: s.random.percent(15) ? "multiple" : undefined });
        const hidden = s.offer({ price: s.at(s.random.pick([0, 0, 0, 0, 1])), hidden: true });
        s.quoteAt(-2, s.random.pick([1, 1, 1, 2, 0]));
        for (const each of [id, hidden].filter((each) => s.find(each))) s.cancel(each);
      });
    },
  },
];
