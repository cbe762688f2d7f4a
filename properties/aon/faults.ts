import { isAllOrNone } from "../../oracles/aon/rules.js";
import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { execute } from "../../oracles/engine/sweep.js";
import { opposite } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import { accepting, allowing, asIf, forbidding, runIn, withRules } from "../faults/planting.js";

/** Fills each resting all-or-none order that the plain orders across it add up to. */
export function fillFromTheBook(market: Market, priceOf: (maker: Order) => Price): void {
  for (const taker of market.selectInTurn((order) => isAllOrNone(order) && order.state === "resting")) {
    const makers = market.book[opposite(taker.side)].orders(taker.ranked).filter((maker) => !isAllOrNone(maker));
    if (taker.terms.postOnly || makers.reduce((shares, { open }) => shares + open, 0) < taker.open) continue;
    for (const maker of makers) {
      if (taker.open > 0) execute({ taker, maker, price: priceOf(maker), size: maker.open, shown: true }, market);
    }
  }
}

const keepingPart = (when: (order: Order) => boolean) =>
  withRules((inherited) => ({
    keeps: (order, sweep, market) =>
      asIf(order, when(order) ? { allOrNone: false } : {}, () => inherited.keeps(order, sweep, market)),
  }));

const PLAIN_FAULTS = runIn("price-time+aon", [
  {
    id: "all-or-none-one-share-short",
    clause: "aon.whole",
    mistake: "An arriving all-or-none order trades when the makers are one share short.",
    plant: keepingPart(({ open }) => open === 1),
  },
  {
    id: "all-or-none-ioc-fills-in-part",
    clause: "aon.whole",
    mistake: "The instruction is tested only on orders that may rest.",
    plant: keepingPart(({ terms }) => terms.tif === "ioc" || terms.kind === "market"),
  },
  {
    id: "all-or-none-counts-shares-past-its-limit",
    clause: "aon.whole",
    mistake: "The shares that an all-or-none order could have are counted at every price, so it fills in part.",
    plant: withRules((inherited) => ({
      keeps: (order, sweep, market) => {
        const left = market.book[opposite(order.side)].orders().reduce((shares, { open }) => shares + open, 0);
        return asIf(order, left >= order.open ? { allOrNone: false } : {}, () => inherited.keeps(order, sweep, market));
      },
    })),
  },
  {
    id: "all-or-none-needs-one-maker",
    clause: "aon.whole",
    mistake: "An arriving all-or-none order does not add up several makers.",
    plant: withRules((inherited) => ({
      keeps: (order, sweep, market) =>
        (!isAllOrNone(order) || sweep.fills.length < 2) && inherited.keeps(order, sweep, market),
    })),
  },
  {
    id: "unfilled-all-or-none-is-cancelled",
    clause: "aon.whole",
    alsoFair: ["aon.resting"],
    mistake: "An all-or-none day order that meets the book and cannot fill is cancelled, as an FOK would be.",
    plant: withRules((inherited) => ({
      dispose: (order, sweep, market) => {
        const meetsBook = isAllOrNone(order) && market.book[opposite(order.side)].orders(order.ranked).length > 0;
        if (meetsBook) market.remove(order, "aon.whole");
        else inherited.dispose(order, sweep, market);
      },
    })),
  },
  {
    id: "all-or-none-may-have-a-reserve",
    clause: "aon.whole",
    alsoFair: ["book.valid", "book.reserve"],
    mistake: "An all-or-none order is accepted with a Max Floor.",
    plant: accepting("aon.whole", ({ terms }) => terms.minQty === undefined),
  },
  {
    id: "replace-forgets-all-or-none",
    clause: "aon.whole",
    alsoFair: ["aon.resting", "book.replace"],
    mistake: "A replaced order is rebuilt without its all-or-none instruction.",
    plant: withRules((inherited) => ({
      admit: (id, terms, market, replaced) =>
        inherited.admit(id, replaced ? { ...terms, allOrNone: false } : terms, market, replaced),
    })),
  },
  {
    id: "all-or-none-pays-a-makers-old-price",
    clause: "aon.resting",
    alsoFair: ["book.limit-price"],
    mistake: "A replace that completes a resting all-or-none order fills it at the maker's old price, past its limit.",
    plant: withRules((inherited) => ({
      replace: (order, request, market) => {
        const { id, ranked, state } = order;
        inherited.replace(order, request, market);
        if (state === "resting" && market.venue.orders.get(id)?.ranked !== ranked)
          fillFromTheBook(market, (maker) => (maker.id === id ? ranked : maker.ranked));
      },
    })),
  },
  {
    id: "resting-all-or-none-counts-the-whole-taker",
    clause: "aon.resting",
    mistake: "A resting all-or-none order is tested against the taker's size, and not against what is left of it.",
    plant: allowing("aon.resting", ({ taker, maker }) => taker.state === "arriving" && taker.terms.qty >= maker.open),
  },
  {
    id: "resting-all-or-none-needs-one-more",
    clause: "aon.resting",
    mistake: "A resting all-or-none order refuses a taker of exactly its size.",
    plant: forbidding("aon.resting", ({ taker, maker }) => isAllOrNone(maker) && taker.open === maker.open),
  },
  {
    id: "all-or-none-blocks-the-queue",
    clause: "aon.resting",
    alsoFair: ["book.marketable"],
    mistake: "A taker goes no further than an all-or-none order that it is too small for.",
    plant: forbidding("aon.resting", ({ taker, maker }, market) => {
      const queue = market.book[maker.side].orders(maker.ranked);
      return queue.slice(0, queue.indexOf(maker)).some((order) => isAllOrNone(order) && order.open > taker.open);
    }),
  },
  {
    id: "lock-with-all-or-none-is-cancelled",
    clause: "aon.resting",
    alsoFair: ["book.uncrossed", "aon.whole"],
    mistake: "The later of two orders is cancelled when an all-or-none order leaves the book locked or crossed.",
    plant: withRules(() => ({ mayStandCrossed: () => false })),
  },
  {
    id: "reduced-all-or-none-wants-its-old-size",
    clause: "aon.resting",
    alsoFair: ["book.replace", "book.marketable"],
    mistake: "The size that a taker must have is stored at entry, and a decrease does not lower it.",
    plant: (base) => {
      const entered = new WeakMap<Order, number>();
      return {
        ...forbidding("aon.resting", ({ taker, maker }) => taker.open < (entered.get(maker) ?? 0))(base),
        rules: (inherited) => ({
          arrive: (order, market) => {
            if (isAllOrNone(order)) entered.set(order, order.open);
            inherited.arrive(order, market);
          },
        }),
      };
    },
  },
  {
    id: "all-or-none-overlooks-reserves",
    clause: "aon.whole",
    alsoFair: ["book.reserve"],
    mistake: "An arriving all-or-none order counts only the displayed part of a reserve order.",
    plant: withRules((inherited) => ({
      keeps: (order, sweep, market) =>
        !(isAllOrNone(order) && sweep.fills.some(({ pairing }) => !pairing.shown && !pairing.maker.hidden)) &&
        inherited.keeps(order, sweep, market),
    })),
  },
  {
    id: "passed-all-or-none-loses-its-place",
    clause: "aon.resting",
    alsoFair: ["book.priority"],
    mistake: "An all-or-none order that a taker passes over is put back at the end of its queue.",
    plant: withRules((inherited) => ({
      afterTrade: (fill, market) => {
        const { side, ranked, priority, stamp } = fill.pairing.maker;
        const isAhead = (order: Order) =>
          order.side === side && order.ranked === ranked && order.priority === priority && order.stamp < stamp;
        for (const order of market.selectInTurn(
          (each) => isAllOrNone(each) && each.state === "resting" && isAhead(each),
        ))
          market.sendToBack(order);
        inherited.afterTrade(fill, market);
      },
    })),
  },
]);

export const AON_FAULTS = [
  ...PLAIN_FAULTS,
  ...runIn("price-time+stop+aon", [
    {
      id: "elected-all-or-none-fills-in-part",
      clause: "aon.whole",
      alsoFair: ["book.stop"],
      mistake: "An elected stop goes straight to matching, past the test for all-or-none.",
      plant: keepingPart(({ elected }) => elected),
    },
  ]),
];
