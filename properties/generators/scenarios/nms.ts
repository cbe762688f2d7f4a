import { USUAL_CLOSE } from "../../../oracles/market/time.js";
import { anyCancel, anyQuote, anyReplace, anySale, setState } from "../moves.js";
import { anySize } from "../orders.js";
import { probe } from "../probes.js";
import type { Script, SomeTerms } from "../script.js";
import type { Scenario } from "./scenario.js";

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
  s.dice.times(1, 3, () => s.bid(s.dice.pick(kinds)));
}

/** Slides a bid, and walks the away offer around its display and locking prices. */
export function slideAndWalk(s: Script): void {
  const { dice } = s;
  s.quoteAt(-dice.between(1, 3), 0);
  const slide = () => {
    const terms = dice.pick<SomeTerms>([
      {},
      {},
      {},
      { postOnly: true },
      { maxFloor: s.lot, qty: 3 * s.lot },
      { qty: 1 },
    ]);
    s.bid({
      price: s.at(dice.between(0, 3)),
      slide: dice.pick([undefined, undefined, "multiple", "multiple", "cancel"]),
      ...terms,
    });
  };
  dice.times(1, 2, slide);
  if (dice.percent(45))
    s.offer({
      price: s.at(dice.pick([0, 0, 1])),
      hidden: dice.percent(75) || undefined,
      postOnly: dice.percent(30) || undefined,
    });
  dice.times(2, 5, () => {
    s.quote(
      dice.percent(5) ? null : s.at(-dice.between(2, 4)),
      dice.percent(5) ? null : s.at(dice.pick([-2, -1, -1, 0, 1, 1, 2, 4])),
    );
    if (dice.percent(s.watching ? 25 : 80)) s.hit(s.at(dice.between(-2, 1)), 1);
    if (dice.percent(10)) slide();
  });
}

export const NMS_SCENARIOS: readonly Scenario[] = [
  { aims: ["nms.slide", "book.uncrossed"], play: slideAndWalk },
  {
    aims: ["nms.trade-through", "nms.route", "minqty.no-route"],
    play(s) {
      s.quoteAt(-3, 0);
      s.dice.times(1, 3, () => s.offer({ price: s.at(s.dice.between(-1, 2)) }));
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
      if (s.can("min-qty")) ways.push({ ...routed, minQty: 1, hidden: true }, { ...routed, minQty: 1, tif: "ioc" });
      s.dice.times(2, 3, () =>
        s.bid({ price: s.at(s.dice.between(-1, 2)), qty: anySize(s) + s.lot, ...s.dice.pick(ways) }),
      );
      if (s.dice.percent(30)) s.bid({ kind: "market", qty: 4 * s.lot, routable: s.dice.percent(70) || undefined });
    },
  },
  {
    aims: ["nms.hidden-lock"],
    play(s) {
      s.quoteAt(-4, s.dice.between(0, 2));
      const id = s.bid({ price: s.at(s.dice.between(0, 3)), hidden: true, qty: 3 * s.lot });
      s.dice.times(2, 4, () => {
        s.quoteAt(-4, s.dice.between(-2, 3));
        if (s.dice.percent(s.watching ? 20 : 90)) s.hit(s.at(-3), 1);
      });
      probe(s, s.find(id));
    },
  },
  {
    aims: ["nms.halt"],
    play(s) {
      restSome(s);
      setState(s, s.dice.pick(["halted", "halted", "halted", "limit"]));
      const during = [anyQuote, anyQuote, anyCancel, anyReplace, anySale, () => s.hit(s.at(-2)), () => s.hit(s.at(-2))];
      s.dice.times(2, 4, () => s.dice.pick(during)(s));
      setState(s, "trading");
    },
  },
  {
    aims: ["nms.close"],
    nearBoundary: 40,
    play(s) {
      restSome(s);
      if (s.dice.percent(20)) s.dice.pick([() => setState(s, "halted"), () => s.quoteAt(1, 0)])();
      const close = s.stage.start.close ?? USUAL_CLOSE;
      for (const offset of [-1, 0, 1].filter(() => s.dice.percent(70))) {
        s.waitUntil(close + offset);
        s.dice.pick([() => s.send({ type: "clock" }), () => s.bid({ price: s.at(-3) }), () => anyCancel(s)])();
      }
    },
  },
];
