import { anyCancel, anyReplace, badOrder } from "../generators/moves.js";
import { anyMark, anySize } from "../generators/orders.js";
import { probe } from "../generators/probes.js";
import type { Scenario } from "../generators/scenario.js";
import type { SomeTerms } from "../generators/script.js";

export const BOOK_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["book.priority", "book.cancel", "book.replace", "book.quantity"],
    play(s) {
      const join = () =>
        s.order(anyMark(s, s.side), { price: s.at(s.random.pick([0, 0, 0, -1])), qty: s.lot * s.random.between(1, 3) });
      s.random.times(2, 4, join);
      const nibble = () => s.hit(s.at(-1), s.random.pick([1, s.lot, s.lot + 1]));
      s.random.times(3, 7, () => s.random.pick([join, nibble, nibble, () => anyCancel(s), () => anyReplace(s)])());
    },
  },
  {
    aims: [
      "book.limit-price",
      "book.maker-price",
      "book.marketable",
      "book.ioc",
      "book.fok",
      "book.market",
      "book.uncrossed",
    ],
    play(s) {
      if (s.random.percent(60)) s.quoteAt(-5, 5);
      s.random.times(2, 4, () =>
        s.bid({ price: s.at(-s.random.between(0, 3)), qty: anySize(s), hidden: s.random.percent(15) || undefined }),
      );
      s.random.times(1, 3, () => {
        const price = s.at(-s.random.between(0, 3));
        const within = s.market.book[s.side].orders(price).reduce((shares, { open }) => shares + open, 0);
        const qty = Math.max(1, Math.min(999_999, within + s.random.nudge()));
        const tif = s.random.pick([undefined, "ioc", "fok", "fok"]);
        s.offer(s.random.percent(25) ? { kind: "market", qty, tif } : { price, qty, tif });
      });
    },
  },
  {
    aims: ["book.post-only", "edge.post-only", "book.replace"],
    play(s) {
      const id = s.bid({ price: s.at(-1), qty: 2 * s.lot, postOnly: s.random.percent(75) || undefined });
      s.offer({ price: s.at(1), qty: anySize(s), hidden: s.random.percent(25) || undefined });
      if (s.random.percent(60)) s.hit(s.at(-1), s.lot);
      if (s.random.percent(30)) s.bid({ price: s.at(s.random.between(0, 2)), postOnly: true });
      s.random.times(1, 2, () => s.replace(id, { price: s.at(s.random.between(0, 2)) }));
    },
  },
  {
    aims: ["book.reserve", "replace.max-floor", "lot.size"],
    play(s) {
      const maxFloor = s.lot * s.random.between(1, 3);
      const id = s.bid({
        price: s.at(0),
        maxFloor,
        qty: maxFloor * s.random.between(1, 3) + s.random.pick([1, s.lot]),
      });
      const other = () =>
        s.bid({ price: s.at(0), qty: 3 * s.lot, ...s.random.pick([{}, {}, { hidden: true }, { maxFloor: s.lot }]) });
      other();
      const hit = () =>
        s.hit(s.at(0), Math.max(1, s.random.pick([maxFloor, maxFloor - s.lot, 2 * maxFloor]) + s.random.nudge()));
      s.random.times(3, 6, () =>
        s.random.pick([hit, hit, hit, other, () => anyReplace(s, id, 60), () => anyReplace(s, undefined, 90)])(),
      );
    },
  },
  {
    aims: ["book.valid", "nms.tick"],
    anchors: ["ordinary", "dollar", "dollar", "subDollar", "low", "high"],
    play(s) {
      s.quoteAt(-3, 3);
      s.bid({ price: s.at(-1) });
      s.random.times(3, 7, () => badOrder(s));
      const offStep = s.at(s.random.between(-2, 0)) + s.tick() / s.random.pick([2, 10, 100]);
      if (Number.isInteger(offStep)) s.replace(s.bid({ price: s.at(-1) }), { price: offStep });
    },
  },
  {
    // An order ends in each of the ways that it can, and then its id comes again.
    aims: ["book.valid"],
    play(s) {
      s.random.times(1, 3, () => {
        const id = s.bid({ price: s.at(0), ...s.random.pick<SomeTerms>([{}, {}, {}, { tif: "ioc" }, { qty: 0 }]) });
        s.random.pick([() => s.cancel(id), () => s.hit(s.at(0)), () => s.hit(s.at(0), 1)])();
        s.order(s.random.pick([s.side, s.contra]), { price: s.at(0), qty: 2 * s.lot }, id);
        s.random.pick([() => s.cancel(id), () => anyReplace(s, id), () => probe(s, s.find(id))])();
      });
    },
  },
  {
    // One taker goes through several slices, with other orders in the queue.
    aims: ["book.reserve"],
    play(s) {
      const { random, lot } = s;
      const reserve = () => ({
        maxFloor: lot * random.between(1, 2),
        qty: lot * random.between(3, 6) + random.nudge(),
      });
      const others = [reserve(), {}, { hidden: true }].filter(() => random.percent(60));
      for (const terms of random.shuffled<SomeTerms>([reserve(), ...others])) s.bid({ price: s.at(0), ...terms });
      random.times(1, 3, () =>
        s.hit(s.at(0), lot * random.between(2, 7) + random.nudge(), random.percent(25) ? { tif: "fok" } : {}),
      );
    },
  },
  {
    // Levels of several orders come and go on both sides, by each kind of request.
    aims: ["book.depth"],
    play(s) {
      const { random, lot } = s;
      s.useDepth();
      const join = () => {
        const terms = random.pick<SomeTerms>([{}, {}, {}, { hidden: true }, { maxFloor: lot }]);
        const [side, price] = random.percent(70) ? [s.side, -random.between(0, 2)] : [s.contra, random.between(1, 3)];
        s.order(side, { price: s.at(price), qty: lot * random.between(1, 3) + random.pick([0, 0, 1]), ...terms });
      };
      random.times(3, 6, join);
      // A price with one more digit than the others, or one fewer.
      if (random.percent(40)) s.order("sell", { price: s.step(10 * s.at(0), 0) });
      if (random.percent(40)) s.order("buy", { price: s.step(s.at(0) / 10, 0) });
      random.times(4, 8, () => random.pick([join, probe, probe, anyCancel, anyReplace, anyReplace])(s));
    },
  },
];
