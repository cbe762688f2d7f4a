import type { Order } from "../../oracles/engine/order.js";
import { above } from "../../oracles/market/mirror.js";
import { isSelfTrade } from "../../oracles/stp/rules.js";
import { accepting, asIf, runIn, withRules } from "../faults/planting.js";
import { afterDecrement, isPlainSelfTrade, losing, NATIONAL, overlooks, PLAIN } from "./planting.js";

const MODE_CLAUSES = [
  "stp.cancel-newest",
  "stp.cancel-oldest",
  "stp.cancel-both",
  "stp.cancel-smallest",
  "stp.decrement",
];

/** Prevents trades between orders whose terms are misread so. */
const readingAs = (terms: (taker: Order, maker: Order) => Partial<Order["terms"]>) =>
  withRules((inherited) => ({
    prevent: (pairing, market) =>
      asIf(pairing.taker, terms(pairing.taker, pairing.maker), () => inherited.prevent(pairing, market)),
  }));

const SCOPE_FAULTS = runIn(PLAIN, [
  {
    id: "replace-forgets-the-firm",
    clause: "stp.scope",
    mistake: "An order that a replace makes arrive anew loses its firm, and so trades with its own firm's orders.",
    plant: withRules((inherited) => ({
      replace(order, request, market) {
        const moves = request.price !== undefined && request.price !== order.terms.price;
        const { terms } = order;
        if (moves && terms.stp !== undefined) order.terms = { ...terms, firm: order.id };
        inherited.replace(order, request, market);
        if (order.state !== "done") order.terms = { ...order.terms, firm: terms.firm };
      },
    })),
  },
  {
    id: "prevention-without-a-firm",
    clause: "stp.scope",
    mistake: "An order may ask for prevention and name no firm.",
    plant: accepting("stp.scope", () => true),
  },
  {
    id: "prevention-across-firms",
    clause: "stp.scope",
    mistake: "Any two orders that ask for prevention are kept apart, whatever their firms.",
    plant: readingAs((_, maker) => ({ firm: maker.terms.firm })),
  },
  {
    id: "prevention-needs-only-the-taker",
    clause: "stp.scope",
    mistake: "A trade is prevented though the firm's resting order did not ask for it.",
    plant: withRules((inherited) => ({
      prevent: (pairing, market) =>
        asIf(pairing.maker, { stp: pairing.maker.terms.stp ?? pairing.taker.terms.stp }, () =>
          inherited.prevent(pairing, market),
        ),
    })),
  },
  {
    id: "prevention-ignores-groups",
    clause: "stp.scope",
    mistake: "Orders of different groups are kept apart too.",
    plant: readingAs(() => ({ stpGroup: undefined })),
  },
  {
    id: "one-group-is-enough-to-trade",
    clause: "stp.scope",
    mistake: "An order with a group trades with its firm's order that has none.",
    plant: overlooks(({ taker, maker }) => taker.terms.stpGroup !== maker.terms.stpGroup),
  },
  {
    id: "prevention-needs-equal-values",
    clause: "stp.scope",
    mistake: "Two orders of one firm trade if their values of `stp` differ.",
    plant: overlooks(({ taker, maker }) => taker.terms.stp !== maker.terms.stp),
  },
  {
    id: "prevention-misses-hidden-makers",
    clause: "stp.scope",
    mistake: "Only displayed shares are tested for a self-trade.",
    plant: overlooks(({ shown }) => !shown),
  },
  {
    id: "prevention-ends-at-the-first-fill",
    clause: "stp.scope",
    mistake: "A taker that has traded is no longer tested for a self-trade.",
    plant: overlooks(({ taker }) => taker.open < taker.terms.qty),
  },
  {
    id: "makers-value-decides",
    clause: "stp.scope",
    alsoFair: MODE_CLAUSES,
    mistake: "The resting order's value says what is cancelled.",
    plant: readingAs((taker, maker) => ({ stp: taker.terms.stp && maker.terms.stp })),
  },
  {
    id: "post-only-is-prevented-first",
    clause: "stp.scope",
    alsoFair: ["book.post-only"],
    mistake: "A Post Only order that should be cancelled for taking cancels its own firm's maker instead.",
    plant: withRules((inherited) => ({
      takes: (pairing, market) => isPlainSelfTrade(pairing) || inherited.takes(pairing, market),
    })),
  },
  {
    id: "unfilled-fok-cancels-the-maker",
    clause: "stp.scope",
    alsoFair: ["stp.cancel-oldest", "stp.cancel-both", "stp.cancel-smallest", "book.fok"],
    mistake: "An FOK order that cannot fill still cancels its own firm's maker.",
    plant: withRules((inherited) => ({
      dispose(order, sweep, market) {
        for (const { order: maker, clause } of sweep.undone?.removals ?? [])
          if (maker !== order) market.remove(maker, clause);
        inherited.dispose(order, sweep, market);
      },
    })),
  },
  {
    id: "firms-match-in-any-case",
    clause: "stp.scope",
    mistake: "Firms are compared without regard to case, so two firms with like names cannot trade.",
    plant: readingAs(({ terms: { firm } }, { terms }) =>
      firm?.toUpperCase() === terms.firm?.toUpperCase() ? { firm: terms.firm } : {},
    ),
  },
]);

const MODE_FAULTS = runIn(PLAIN, [
  {
    id: "remainder-rests-after-prevention",
    clause: "stp.cancel-newest",
    mistake: "A taker that has traded stops at its own firm's order, and its remainder rests.",
    plant: withRules((inherited) => {
      const stopped = new WeakSet<Order>();
      const isSpared = (order: Order) => order.state === "resting" && stopped.has(order);
      return {
        stopsAt(pairing, market) {
          const { taker } = pairing;
          const stops = isSelfTrade(pairing) && taker.terms.stp === "cancel-newest" && taker.open < taker.terms.qty;
          if (stops) stopped.add(taker);
          return stops || inherited.stopsAt(pairing, market);
        },
        takes: (pairing, market) => !isSpared(pairing.taker) && inherited.takes(pairing, market),
        watches: (order) => stopped.has(order) || inherited.watches(order),
        cancelStranded: (market) => market.select(isSpared).length === 0 && inherited.cancelStranded(market),
      };
    }),
  },
  {
    id: "cancel-newest-skips-its-own",
    clause: "stp.cancel-newest",
    mistake: "An arriving order passes over its own firm's order, and trades with those behind it.",
    plant: withRules((inherited) => ({
      takes: (pairing, market) =>
        !(isSelfTrade(pairing) && pairing.taker.terms.stp === "cancel-newest" && pairing.taker.state === "arriving") &&
        inherited.takes(pairing, market),
    })),
  },
  {
    id: "fok-part-fills-under-cancel-oldest",
    clause: "stp.cancel-oldest",
    alsoFair: ["book.fok", "stp.scope"],
    mistake: "An FOK order counts its own firm's shares as there to take, so it fills in part and rests.",
    plant: withRules((inherited) => ({
      keeps(order, sweep, market) {
        const own = (sweep.removals ?? []).reduce((shares, { qty }) => shares + qty, 0);
        const seemsMet = order.terms.tif === "fok" && order.terms.stp === "cancel-oldest" && own >= order.open;
        return seemsMet || inherited.keeps(order, sweep, market);
      },
      dispose: (order, sweep, market) =>
        asIf(order, order.terms.tif === "fok" && sweep.removals?.length ? { tif: "day" } : {}, () =>
          inherited.dispose(order, sweep, market),
        ),
    })),
  },
  {
    id: "cancel-oldest-stops-the-taker",
    clause: "stp.cancel-oldest",
    mistake: "Cancel-oldest cancels the taker too.",
    plant: losing("cancel-oldest", (taker, maker) => [taker.open, maker.open]),
  },
  {
    id: "cancel-oldest-leaves-the-reserve",
    clause: "stp.cancel-oldest",
    mistake: "Cancel-oldest removes only the displayed part of a reserve order as it comes to it.",
    plant: losing("cancel-oldest", (_, maker) => [0, maker.nextInLine]),
  },
  {
    id: "cancel-both-spares-a-larger-maker",
    clause: "stp.cancel-both",
    mistake: "Cancel-both takes no more from the maker than the taker had.",
    plant: losing("cancel-both", (taker, maker) => [taker.open, Math.min(taker.open, maker.open)]),
  },
  {
    id: "cancel-both-lets-the-taker-go-on",
    clause: "stp.cancel-both",
    mistake: "Under cancel-both a taker that is larger than the maker is not cancelled.",
    plant: losing("cancel-both", (taker, maker) => (taker.open > maker.open ? [0, maker.open] : undefined)),
  },
  {
    id: "smallest-tie-spares-the-maker",
    clause: "stp.cancel-smallest",
    mistake: "Of two equal orders, cancel-smallest cancels only the taker.",
    plant: losing("cancel-smallest", (taker, maker) => (taker.open === maker.open ? [taker.open, 0] : undefined)),
  },
  {
    id: "smallest-goes-by-original-size",
    clause: "stp.cancel-smallest",
    mistake: "Cancel-smallest compares the orders' totals, and not their open shares.",
    plant: losing("cancel-smallest", (taker, maker) => [
      taker.terms.qty <= maker.terms.qty ? taker.open : 0,
      maker.terms.qty <= taker.terms.qty ? maker.open : 0,
    ]),
  },
  {
    id: "smallest-overlooks-the-reserve",
    clause: "stp.cancel-smallest",
    mistake: "Cancel-smallest counts only the maker's displayed shares.",
    plant: losing("cancel-smallest", (taker, maker) => [
      taker.open <= maker.nextInLine ? taker.open : 0,
      maker.nextInLine <= taker.open ? maker.open : 0,
    ]),
  },
  {
    id: "decrement-spares-a-larger-taker",
    clause: "stp.decrement",
    mistake: "A larger taker is not decremented.",
    plant: losing("decrement", (taker, maker) => (taker.open > maker.open ? [0, maker.open] : undefined)),
  },
  {
    id: "decrement-of-any-maker",
    clause: "stp.decrement",
    mistake: "A larger maker is decremented though it did not ask for that.",
    plant: losing("decrement", (taker, maker) => (taker.open < maker.open ? [taker.open, taker.open] : undefined)),
  },
  {
    id: "decrement-keeps-the-total",
    clause: "stp.decrement",
    alsoFair: ["book.replace"],
    mistake: "A decrement leaves the maker's total as it was, so a later replace gives it the wrong size.",
    plant: afterDecrement((maker, lost) => {
      maker.terms = { ...maker.terms, qty: maker.terms.qty + lost };
    }),
  },
  {
    id: "decrement-loses-the-place",
    clause: "stp.decrement",
    mistake: "A decremented maker goes to the back of its queue.",
    plant: afterDecrement((maker, _lost, _shown, market) => market.sendToBack(maker)),
  },
  {
    id: "decrement-keeps-the-takers-total",
    clause: "stp.decrement",
    alsoFair: ["book.replace"],
    mistake: "A decremented taker posts with its total as it was, so a later replace gives it the wrong size.",
    plant: withRules((inherited) => ({
      arrive(order, market) {
        const { qty } = order.terms;
        inherited.arrive(order, market);
        order.terms = { ...order.terms, qty };
      },
    })),
  },
]);

const CROSSING_FAULTS = runIn(NATIONAL, [
  {
    id: "discretion-escapes-prevention",
    clause: "stp.scope",
    mistake: "A maker that is reached only through its discretion is not tested for a self-trade.",
    plant: overlooks(({ maker, price }) => above(maker.side, price, maker.ranked)),
  },
  {
    id: "resting-orders-escape-prevention",
    clause: "stp.scope",
    mistake: "Two resting orders that move into each other are not tested for a self-trade.",
    plant: overlooks(({ taker }) => taker.state === "resting"),
  },
  {
    id: "own-shares-meet-the-minimum",
    clause: "stp.scope",
    alsoFair: ["minqty.aggregate", "stp.cancel-oldest"],
    mistake: "Shares that prevention cancels count toward the taker's minimum.",
    plant: withRules((inherited) => ({
      keeps(order, sweep, market) {
        const own = (sweep.removals ?? []).reduce((shares, each) => shares + (each.order === order ? 0 : each.qty), 0);
        const { minQty } = order.terms;
        const lowered = minQty !== undefined && own > 0 ? { minQty: Math.max(1, minQty - own) } : {};
        return asIf(order, lowered, () => inherited.keeps(order, sweep, market));
      },
    })),
  },
  {
    id: "prevention-before-the-makers-minimum",
    clause: "stp.scope",
    alsoFair: ["minqty.resting", ...MODE_CLAUSES],
    mistake: "Prevention acts on a maker whose minimum the taker is too small for.",
    plant: ({ trade }) => ({
      trade: {
        "minqty.resting": (pairing, market) =>
          (isPlainSelfTrade(pairing) && !pairing.taker.terms.minQty) ||
          trade["minqty.resting"]?.(pairing, market) !== false,
      },
    }),
  },
  {
    id: "prevented-trade-starts-qdp",
    clause: "stp.scope",
    alsoFair: ["qdp.trigger", "mdo.discretion"],
    mistake: "Shares that prevention takes from the best displayed price count as executed, and start a QDP period.",
    plant: withRules((inherited) => ({
      prevent(pairing, market) {
        const removals = inherited.prevent(pairing, market);
        const lost = removals?.find(({ order }) => order === pairing.maker);
        if (lost) inherited.beforeFill({ pairing, qty: lost.qty }, market);
        return removals;
      },
    })),
  },
]);

const STOP_FAULTS = runIn("price-time+stop+stp", [
  {
    id: "elected-stop-escapes-prevention",
    clause: "stp.scope",
    alsoFair: ["book.stop"],
    mistake: "An elected stop goes straight to matching, and is not tested for a self-trade.",
    plant: overlooks(({ taker }) => taker.elected),
  },
]);

export const STP_FAULTS = [...SCOPE_FAULTS, ...MODE_FAULTS, ...CROSSING_FAULTS, ...STOP_FAULTS];
