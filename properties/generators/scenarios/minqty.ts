import { anyQuote, anyReplace } from "../moves.js";
import type { Script, SomeTerms } from "../script.js";
import type { Scenario } from "./scenario.js";

const around = (s: Script, shares: number) => Math.max(1, shares + s.dice.nudge());

/** Rests a bid with a minimum, perhaps with a bid behind it, and sends offers around that minimum. */
function restAndHit(s: Script): void {
  const { dice, lot } = s;
  s.quoteAt(-2, 2);
  const minQty = lot * dice.between(1, 3);
  const where = dice.pick<SomeTerms>([
    { price: s.at(0), hidden: true },
    { price: s.at(0), hidden: true },
    { kind: "midpoint-peg" },
  ]);
  const id = s.bid({
    ...where,
    minQty,
    qty: minQty * dice.between(1, 2) + dice.pick([0, 1, minQty / 2]),
    minQtyMode: dice.percent(25) ? "each" : undefined,
  });
  if (dice.percent(50)) s.bid({ price: s.at(dice.pick([0, 0, -1])), hidden: dice.percent(75) || undefined });
  const size = () => {
    const order = s.find(id);
    return around(s, order ? dice.pick([order.terms.minQty ?? minQty, Math.min(minQty, order.open), minQty / 2]) : lot);
  };
  const hit = () => s.hit(s.at(dice.pick([0, 0, -1])), size());
  const lock = () => s.offer({ price: s.at(0), qty: size(), hidden: dice.percent(70) || undefined });
  dice.times(3, 6, () => dice.pick([hit, hit, hit, hit, lock, lock, () => anyReplace(s, id, 80), () => anyQuote(s)])());
}

export const MIN_QTY_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["minqty.aggregate", "minqty.each", "minqty.locking-price"],
    play(s) {
      const { dice, lot } = s;
      s.quoteAt(-3, 4);
      const makers: SomeTerms[] = [{}, {}, {}, { hidden: true }, { maxFloor: lot, qty: 3 * lot }];
      dice.times(1, 4, () =>
        s.offer({ price: s.at(dice.between(0, 2)), qty: around(s, lot * dice.between(1, 2)), ...dice.pick(makers) }),
      );
      dice.times(1, 2, () => {
        const price = s.at(dice.between(0, 3));
        const within = s.market.book[s.contra].orders(price);
        const each = dice.percent(45);
        const minQty = around(
          s,
          each ? (within[0]?.nextInLine ?? lot) : within.reduce((shares, { open }) => shares + open, 0) || lot,
        );
        const how = dice.pick<SomeTerms>([{ tif: "ioc" }, { hidden: true }, { hidden: true }]);
        s.bid({
          price,
          minQty,
          qty: minQty + dice.pick([0, 1, lot, 4 * lot]),
          minQtyMode: each ? "each" : undefined,
          ...how,
        });
        if (!s.watching) s.hit(s.at(-1), minQty, { iso: s.can("iso") || undefined });
      });
    },
  },
  {
    // Large orders with a small one somewhere among them.
    aims: ["minqty.each"],
    play(s) {
      const minQty = 2 * s.lot;
      s.dice.times(2, 4, () =>
        s.offer({ price: s.at(s.dice.between(0, 1)), qty: minQty + s.dice.pick([0, 0, s.lot, -1, -s.lot]) }),
      );
      s.bid({
        price: s.at(1),
        qty: 9 * s.lot,
        minQty,
        minQtyMode: "each",
        ...s.dice.pick<SomeTerms>([{ tif: "ioc" }, { hidden: true }]),
      });
    },
  },
  {
    // It takes one order, and its limit crosses the next, which it may not take.
    aims: ["minqty.locking-price"],
    play(s) {
      const { dice, lot } = s;
      const each = dice.percent(65);
      s.offer({ price: s.at(0), qty: 2 * lot });
      s.offer({ price: s.at(dice.between(0, 1)), ...(!each && { hidden: true, qty: 9 * lot, minQty: 9 * lot }) });
      s.bid({ price: s.at(2), qty: 6 * lot, hidden: true, minQty: 2 * lot, minQtyMode: each ? "each" : undefined });
      if (!s.watching) s.hit(s.at(-1), 2 * lot);
    },
  },
  { aims: ["minqty.resting", "minqty.cede"], play: restAndHit },
  { aims: ["minqty.remainder", "replace.min-qty"], play: restAndHit },
  {
    // One change at a time, and then an order that shows whether it took effect.
    aims: ["replace.terms", "replace.max-floor", "replace.min-qty"],
    play(s) {
      const { dice, lot } = s;
      const price = s.at(0);
      const withMinimum: SomeTerms = { hidden: true, minQty: 2 * lot };
      const changes: [terms: SomeTerms, change: SomeTerms][] = [
        [{ hidden: true }, { minQty: 2 * lot }],
        [withMinimum, { minQty: dice.pick([lot, 3 * lot]) }],
        [withMinimum, { minQtyMode: "each" }],
        [{}, { maxFloor: lot }],
        [{ maxFloor: lot }, { maxFloor: 2 * lot }],
        [{}, { hidden: true }],
        [{ hidden: true }, { hidden: false }],
        [{}, { side: s.side === "buy" ? "sell" : dice.pick(["sell-short", "sell-short-exempt"]) }],
        [s.side === "buy" ? {} : { side: "sell-short" }, { side: s.side }],
        [{}, { kind: "market" }],
        [{}, { kind: dice.pick(["primary-peg", "midpoint-peg"]) }],
      ];
      s.quoteAt(-2, 2);
      s.replace(s.bid({ price: s.at(-1), qty: 2 * lot }), dice.pick([{ qty: lot }, { price: s.at(-2) }]));
      dice.times(1, 3, () => {
        const [terms, change] = dice.pick(changes);
        const id = s.bid({ price, qty: 4 * lot, ...terms });
        s.replace(id, change);
        const behind = s.bid({ price, hidden: terms.hidden });
        dice.times(1, 2, () => s.hit(price, dice.pick([lot, lot, 2 * lot])));
        for (const each of [id, behind].filter((each) => s.find(each))) s.cancel(each);
      });
    },
  },
  {
    aims: ["minqty.eligible"],
    play(s) {
      s.quoteAt(-2, 2);
      const ways: SomeTerms[] = [
        {},
        { hidden: true },
        { hidden: true },
        { tif: "ioc" },
        { tif: "fok" },
        { maxFloor: s.lot },
        { kind: "primary-peg" },
      ];
      if (s.dice.percent(50)) s.bid({ price: s.at(-1), qty: 2 * s.lot, minQty: s.lot, hidden: true });
      s.dice.times(2, 3, () => {
        if (s.dice.percent(50)) s.offer({ price: s.at(0), qty: s.dice.pick([1, s.lot]) });
        const qty = s.dice.pick([2 * s.lot, s.lot / 2, s.lot + 7]);
        s.bid({ price: s.at(0), qty, minQty: s.dice.pick([qty, qty + 1, 2, qty - 1]), ...s.dice.pick(ways) });
      });
      s.hit(s.at(0), 1);
    },
  },
];
