import { anyReplace } from "../generators/moves.js";
import { anySize } from "../generators/orders.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyQuote } from "../nms/generating.js";

const around = (s: Script, shares: number) => Math.max(1, shares + s.random.nudge());

/** Rests a bid with a minimum, perhaps with a bid behind it, and sends offers around that minimum. */
function restAndHit(s: Script): void {
  const { random, lot } = s;
  s.quoteAt(-2, 2);
  const minQty = lot * random.between(1, 3);
  const where = random.pick<SomeTerms>([
    { price: s.at(0), hidden: true },
    { price: s.at(0), hidden: true },
    { kind: "midpoint-peg" },
  ]);
  const id = s.bid({
    ...where,
    minQty,
    qty: minQty * random.between(1, 2) + random.pick([0, 1, Math.ceil(minQty / 2)]),
    minQtyMode: random.percent(25) ? "each" : undefined,
  });
  if (random.percent(50)) s.bid({ price: s.at(random.pick([0, 0, -1])), hidden: random.percent(75) || undefined });
  const size = () => {
    const order = s.find(id);
    return around(
      s,
      order ? random.pick([order.terms.minQty ?? minQty, Math.min(minQty, order.open), Math.ceil(minQty / 2)]) : lot,
    );
  };
  const hit = () => s.hit(s.at(random.pick([0, 0, -1])), size());
  const lock = () => s.offer({ price: s.at(0), qty: size(), hidden: random.percent(70) || undefined });
  random.times(3, 6, () =>
    random.pick([hit, hit, hit, hit, lock, lock, () => anyReplace(s, id, 80), () => anyQuote(s)])(),
  );
}

export const MIN_QTY_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["minqty.no-route"],
    play(s) {
      s.quoteAt(-3, 0);
      s.random.times(1, 3, () => s.offer({ price: s.at(s.random.between(-1, 2)) }));
      s.random.times(2, 3, () =>
        s.bid({
          price: s.at(s.random.between(-1, 2)),
          qty: anySize(s) + s.lot,
          routable: true,
          minQty: 1,
          ...s.random.pick<SomeTerms>([{ hidden: true }, { tif: "ioc" }]),
        }),
      );
    },
  },
  {
    aims: ["minqty.aggregate", "minqty.each", "minqty.locking-price"],
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-3, 4);
      const makers: SomeTerms[] = [{}, {}, {}, { hidden: true }, { maxFloor: lot, qty: 3 * lot }];
      random.times(1, 4, () =>
        s.offer({
          price: s.at(random.between(0, 2)),
          qty: around(s, lot * random.between(1, 2)),
          ...random.pick(makers),
        }),
      );
      random.times(1, 2, () => {
        const price = s.at(random.between(0, 3));
        const within = s.market.book[s.contra].orders(price);
        const each = random.percent(45);
        const minQty = around(
          s,
          each ? (within[0]?.nextInLine ?? lot) : within.reduce((shares, { open }) => shares + open, 0) || lot,
        );
        const how = random.pick<SomeTerms>([{ tif: "ioc" }, { hidden: true }, { hidden: true }]);
        s.bid({
          price,
          minQty,
          qty: minQty + random.pick([0, 1, lot, 4 * lot]),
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
      s.random.times(2, 4, () =>
        s.offer({ price: s.at(s.random.between(0, 1)), qty: minQty + s.random.pick([0, 0, s.lot, -1, -s.lot]) }),
      );
      s.bid({
        price: s.at(1),
        qty: 9 * s.lot,
        minQty,
        minQtyMode: "each",
        ...s.random.pick<SomeTerms>([{ tif: "ioc" }, { hidden: true }]),
      });
    },
  },
  {
    // It takes one order, and its limit crosses the next, which it may not take.
    aims: ["minqty.locking-price"],
    play(s) {
      const { random, lot } = s;
      const each = random.percent(65);
      s.offer({ price: s.at(0), qty: 2 * lot });
      s.offer({ price: s.at(random.between(0, 1)), ...(!each && { hidden: true, qty: 9 * lot, minQty: 9 * lot }) });
      s.bid({ price: s.at(2), qty: 6 * lot, hidden: true, minQty: 2 * lot, minQtyMode: each ? "each" : undefined });
      if (!s.watching) s.hit(s.at(-1), 2 * lot);
    },
  },
  { aims: ["minqty.resting", "minqty.cede"], play: restAndHit },
  { aims: ["minqty.remainder", "replace.min-qty"], play: restAndHit },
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
      if (s.random.percent(50)) s.bid({ price: s.at(-1), qty: 2 * s.lot, minQty: s.lot, hidden: true });
      s.random.times(2, 3, () => {
        if (s.random.percent(50)) s.offer({ price: s.at(0), qty: s.random.pick([1, s.lot]) });
        const qty = s.random.pick([2 * s.lot, Math.ceil(s.lot / 2), s.lot + 7]);
        s.bid({ price: s.at(0), qty, minQty: s.random.pick([qty, qty + 1, 2, qty - 1]), ...s.random.pick(ways) });
      });
      s.hit(s.at(0), 1);
    },
  },
  {
    // It meets its minimum on arrival, and smaller orders then come for the rest.
    aims: ["minqty.aggregate", "minqty.remainder"],
    play(s) {
      const minQty = 2 * s.lot;
      s.offer({ price: s.at(0), qty: minQty + s.random.pick([0, 1]) });
      s.bid({ price: s.at(0), qty: 7 * s.lot, minQty, hidden: s.random.percent(60) || undefined });
      s.random.times(1, 3, () => s.hit(s.at(0), s.random.pick([1, s.lot, minQty])));
    },
  },
];
