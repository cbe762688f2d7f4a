import { plus } from "../../oracles/market/mirror.js";
import { CENT } from "../../oracles/market/price.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { anyCancel, anyReplace } from "../generators/moves.js";
import { anySize } from "../generators/orders.js";
import { probe } from "../generators/probes.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyQuote, anySale, setState } from "./generating.js";

/** One of each kind of order that a halt or the close treats in its own way. */
function restSome(s: Script): void {
  const kinds: SomeTerms[] = [
    { price: s.at(-1) },
    { price: s.at(3) },
    { price: s.at(1), hidden: true },
    { kind: "primary-peg" },
    { kind: "midpoint-peg" },
    { price: s.at(2), stopPrice: s.at(1) },
  ];
  s.quoteAt(-2, 2);
  s.bid({ price: s.at(-2) });
  s.random.times(1, 3, () => s.bid(s.random.pick(kinds)));
}

/** Slides a bid, and walks the away offer around its display and locking prices. */
export function slideAndWalk(s: Script): void {
  const { random } = s;
  s.quoteAt(-random.between(1, 3), 0);
  const slide = () => {
    const terms = random.pick<SomeTerms>([
      {},
      {},
      {},
      { postOnly: true },
      { maxFloor: s.lot, qty: 3 * s.lot },
      { qty: 1 },
    ]);
    s.bid({
      price: s.at(random.between(0, 3)),
      slide: random.pick([undefined, undefined, "multiple", "multiple", "cancel"]),
      ...terms,
    });
  };
  random.times(1, 2, slide);
  if (random.percent(45))
    s.offer({
      price: s.at(random.pick([0, 0, 1])),
      hidden: random.percent(75) || undefined,
      postOnly: random.percent(30) || undefined,
    });
  random.times(2, 5, () => {
    s.quote(
      random.percent(5) ? null : s.at(-random.between(2, 4)),
      random.percent(5) ? null : s.at(random.pick([-2, -1, -1, 0, 1, 1, 2, 4])),
    );
    if (random.percent(s.watching ? 25 : 80)) s.hit(s.at(random.between(-2, 1)), 1);
    if (random.percent(10)) slide();
  });
}

export const NMS_SCENARIOS: readonly Scenario[] = [
  { aims: ["nms.slide", "book.uncrossed"], play: slideAndWalk },
  {
    aims: ["nms.trade-through", "nms.route"],
    play(s) {
      s.quoteAt(-3, 0);
      s.random.times(1, 3, () => s.offer({ price: s.at(s.random.between(-1, 2)) }));
      const routed = { routable: true };
      const ways: SomeTerms[] = [
        {},
        { tif: "ioc" },
        { iso: true },
        routed,
        routed,
        { ...routed, tif: "ioc" },
        { ...routed, tif: "fok" },
      ];

      s.random.times(2, 3, () =>
        s.bid({ price: s.at(s.random.between(-1, 2)), qty: anySize(s) + s.lot, ...s.random.pick(ways) }),
      );
      if (s.random.percent(30)) s.bid({ kind: "market", qty: 4 * s.lot, routable: s.random.percent(70) || undefined });
    },
  },
  {
    aims: ["nms.hidden-lock"],
    play(s) {
      s.quoteAt(-4, s.random.between(0, 2));
      const id = s.bid({ price: s.at(s.random.between(0, 3)), hidden: true, qty: 3 * s.lot });
      s.random.times(2, 4, () => {
        s.quoteAt(-4, s.random.between(-2, 3));
        if (s.random.percent(s.watching ? 20 : 90)) s.hit(s.at(-3), 1);
      });
      probe(s, s.find(id));
    },
  },
  {
    aims: ["nms.halt"],
    play(s) {
      restSome(s);
      setState(s, s.random.pick(["halted", "halted", "halted", "limit"]));
      const during = [anyQuote, anyQuote, anyCancel, anyReplace, anySale, () => s.hit(s.at(-2)), () => s.hit(s.at(-2))];
      s.random.times(2, 4, () => s.random.pick(during)(s));
      setState(s, "trading");
    },
  },
  {
    aims: ["nms.close"],
    nearBoundary: 40,
    play(s) {
      restSome(s);
      if (s.random.percent(20)) s.random.pick([() => setState(s, "halted"), () => s.quoteAt(1, 0)])();
      const close = s.setup.start.close ?? USUAL_CLOSE;
      for (const offset of [-1, 0, 1].filter(() => s.random.percent(70))) {
        s.waitUntil(close + offset);
        s.random.pick([() => s.send({ type: "clock" }), () => s.bid({ price: s.at(-3) }), () => anyCancel(s)])();
      }
    },
  },
  {
    // The quote jumps clean past orders on both sides, so the order of re-pricing and trading shows.
    aims: ["nms.hidden-lock", "peg.primary", "peg.market", "peg.midpoint"],
    groups: [undefined, undefined, "G1", "G3"],
    play(s) {
      s.quoteAt(-2, 2);
      const followers = (ticks: number): SomeTerms[] => [
        { price: s.at(ticks), hidden: true },
        { price: s.at(ticks), hidden: true },
        { kind: "primary-peg" },
        { kind: "midpoint-peg", price: s.random.percent(50) ? s.at(6) : undefined },
        { kind: "mdo" },
      ];
      s.random.times(1, 2, () => s.bid(s.random.pick(followers(-1).slice(1))));
      s.random.times(1, 2, () =>
        s.offer(s.random.pick([...followers(s.random.between(1, 2)).slice(0, 3), { price: s.at(3) }])),
      );
      s.random.times(1, 3, () => {
        const bid = s.random.pick([3, 4, 4, -7]);
        s.quoteAt(bid, bid + s.random.between(1, 3));
      });
    },
  },
  {
    aims: ["nms.hidden-lock"],
    play(s) {
      s.quoteAt(-3, 0);
      if (s.random.percent(30)) s.offer({ price: s.at(s.random.between(-1, 0)) });
      s.random.times(2, 3, () => {
        const id = s.bid({ price: s.at(s.random.between(-1, 2)), qty: 2 * s.lot, hidden: true, slide: "cancel" });
        if (s.random.percent(25)) s.replace(id, { price: s.at(1) });
      });
      s.quoteAt(-3, -1);
      probe(s);
    },
  },
  {
    // The away market locks or crosses, with offers just above the away offer and at the edge of a collar on it.
    aims: ["nms.trade-through"],
    anchors: ["ordinary", "round", "round", "low"],
    play(s) {
      const { random } = s;
      const offer = s.at(0);
      const edge = s.market.downToTick(s.side, plus(s.side, offer, Math.max(5 * CENT, Math.floor(offer / 200))));
      for (const price of [s.at(1), edge, s.step(edge, 1)]) if (random.percent(75)) s.offer({ price });
      s.quoteAt(random.pick([0, 1, 1, 2]), 0);
      s.bid({
        price: s.step(edge, 2),
        qty: 4 * s.lot,
        ...random.pick<SomeTerms>([{}, { tif: "ioc" }, { tif: "ioc" }, { hidden: true }, { routable: true }]),
      });
    },
  },
];
