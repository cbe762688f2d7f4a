import { minus, plus } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { anyReplace } from "../generators/moves.js";
import { anySize } from "../generators/orders.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyQuote, anySale } from "../nms/generating.js";
import { OUTSIDE_PILOT } from "../pilot/groups.js";

/** Locks a hidden bid with a Post Only offer, and sends offers at and through that price. */
export function lockHiddenBid(s: Script): void {
  const { random } = s;
  s.quoteAt(-2, random.pick([2, 2, 2, 0]));
  s.bid({
    qty: 3 * s.lot,
    ...random.pick<SomeTerms>([
      { price: s.at(0), hidden: true },
      { price: s.at(0), hidden: true },
      { kind: "midpoint-peg" },
      { kind: "mdo", hidden: true, offset: plus(s.side, 0, 2 * s.tick()) },
    ]),
  });
  s.offer({ price: s.at(0), postOnly: true, qty: random.pick([s.lot, s.lot, 1]) });
  random.times(1, 3, () => s.hit(s.at(random.pick([0, -1, -1]))));
}

export const EDGE_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["edge.priority", "book.priority"],
    groups: [undefined, undefined, "G1"],
    play(s) {
      // Each of these can stand at the anchor: it is the NBB in one market and the midpoint in the other.
      const atMidpoint = s.random.percent(50);
      s.quoteAt(atMidpoint ? -2 : 0, 2);
      const ticks = (count: number) => plus(s.side, 0, count * s.tick());
      const price = s.at(0);
      const classes: SomeTerms[] = [
        { price, qty: atMidpoint ? 1 : s.lot },
        { price, hidden: true },
        { kind: "primary-peg", hidden: true, offset: ticks(atMidpoint ? 2 : 0) },
        { kind: "market-peg", offset: ticks(-2) },
        { kind: "midpoint-peg", price },
        { price, maxFloor: s.lot, qty: 2 * s.lot },
        { kind: "mdo", offset: ticks(-1) },
        { price: s.at(-s.random.between(2, 3)), discretion: 3 * s.tick() },
        atMidpoint ? { kind: "midpoint-peg" } : { kind: "supplemental-peg", qty: 9 * s.lot },
      ];
      s.random.times(3, 6, () => s.bid(s.random.pick(classes)));
      s.hit(price, s.lot * s.random.between(2, 7), {
        routable: (s.can("routing") && s.random.percent(40)) || undefined,
      });
    },
  },
  {
    aims: ["edge.half-tick", "edge.post-only", "mdo.sub-penny"],
    groups: [undefined, undefined, "G1"],
    play: lockHiddenBid,
  },
  {
    aims: ["edge.post-only"],
    anchors: ["ordinary", "ordinary", "dollar", "dollar", "subDollar"],
    play(s) {
      s.quoteAt(-s.random.between(2, 3), s.random.between(1, 2));
      const makers: SomeTerms[] = [
        { price: s.at(0) },
        { price: s.at(0), hidden: true },
        { kind: "midpoint-peg" },
        { price: s.at(1) },
      ];
      s.random.times(1, 3, () => s.offer(s.random.pick(makers)));
      s.random.times(1, 3, () => s.bid({ price: s.at(s.random.between(-1, 2)), postOnly: true, qty: anySize(s) }));
    },
  },
  {
    aims: ["edge.collar"],
    anchors: ["round", "round", "low", "low", "ordinary", "high"],
    play(s) {
      const quote = s.at(0);
      const { collarAmount, collarPercent } = s.market.parameters;
      const reach = Math.max(collarAmount, percentOf(quote, collarPercent).down);
      if (minus(s.side, quote, reach) <= 0) return;
      const bound = plus(s.side, quote, reach);
      if (s.random.percent(10)) s.bid({ kind: "market" });
      if (s.random.percent(50)) s.quote(s.at(-2), s.step(bound, s.random.pick([-1, 0, 1, 3])));
      s.offer({ price: quote });
      for (const ticks of [-1, 0, 1].filter(() => s.random.percent(75))) s.offer({ price: s.step(bound, ticks) });
      s.bid({ kind: "market", qty: 5 * s.lot, routable: (s.can("routing") && s.random.percent(30)) || undefined });
    },
  },
  {
    aims: ["edge.discretion"],
    groups: OUTSIDE_PILOT,
    anchors: FROM_A_DOLLAR,
    play(s) {
      s.quoteAt(-4, s.random.between(1, 4));
      if (s.random.percent(40)) s.offer({ price: s.at(s.random.between(0, 3)) });
      s.random.times(1, 3, () =>
        s.bid({ price: s.at(-s.random.between(0, 2)), discretion: s.random.between(1, 3) * s.tick(), qty: 2 * s.lot }),
      );
      s.random.times(2, 4, () => (s.random.percent(80) ? s.hit(s.at(s.random.between(-1, 3))) : anyQuote(s)));
    },
  },
  {
    aims: ["edge.stop"],
    play(s) {
      if (s.random.percent(85)) s.quoteAt(-3, 4);
      s.random.times(0, 2, () => s.offer({ price: s.at(s.random.between(1, 2)) }));
      if (s.random.percent(30)) s.sale(s.at(1));
      s.random.times(1, 3, () =>
        s.bid({
          stopPrice: s.at(s.random.between(0, 1)),
          ...s.random.pick<SomeTerms>([{ kind: "market" }, { price: s.at(2) }, { price: s.at(0) }]),
        }),
      );
      const sale = () => s.sale(s.at(s.random.between(-1, 2)));
      s.random.times(2, 4, () => s.random.pick([sale, sale, anySale, anyReplace, () => probe(s)])(s));
    },
  },
  {
    // A bid's discretion, in hundredths of a cent, reaches past $1.00 and into an offer's discretion.
    aims: ["edge.discretion"],
    anchors: ["dollar"],
    groups: [undefined],
    play(s) {
      const fine = s.tick(DOLLAR - 1);
      const orders = [
        () => s.order("sell", { price: DOLLAR + 2 * CENT, discretion: s.random.between(1, 2) * CENT }),
        () => s.order("buy", { price: DOLLAR - 2 * fine, discretion: s.random.pick([1, 2, 3, 103]) * fine }),
      ];
      for (const send of s.random.shuffled(orders)) send();
    },
  },
];
