import { refusal } from "../../oracles/engine/arrival.js";
import type { Market } from "../../oracles/engine/market.js";
import { type Order, PRIORITY } from "../../oracles/engine/order.js";
import type { Amendment, Rulebook } from "../../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed } from "../../oracles/rulebooks.js";
import { withRules } from "../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "../faults/variant.js";
import { ORDER_FAULTS } from "./order-faults.js";

const ALL = having("book.valid");
const NMS = having("nms.slide");

/** Accepts an order that it will not take, and cancels it. A filing that says "will not accept" is still obeyed. */
function acceptThenCancel(): Amendment {
  const unwanted = new WeakSet<Order>();
  const lenient = (clause: string) => (order: Order, market: Market, replaced?: Order) => {
    const { entry, clauses } = rulebookNamed(market.venue.rulebook.builtOn) as Rulebook;
    if (entry[clause]?.(order, market, replaced) !== false) return true;
    unwanted.add(order);
    return !replaced && clause !== "book.valid" && !clauses.get(clause)?.refuses;
  };
  const checked = new Set(RULEBOOKS.flatMap(({ entry }) => Object.keys(entry)));
  return {
    entry: Object.fromEntries([...checked].map((clause) => [clause, lenient(clause)])),
    rules: (inherited) => ({
      arrive: (order, market) =>
        unwanted.has(order) ? market.remove(order, "book.valid") : inherited.arrive(order, market),
    }),
  };
}

export const BOOK_VARIANTS = [
  ...chieflyIn("edgx-2017", [
    variant("accept-then-cancel", NMS, acceptThenCancel),
    variant(
      "hidden-queues-by-time",
      ALL,
      withRules(() => ({ priority: () => PRIORITY.displayed })),
    ),
    variant(
      "reserves-before-hidden",
      ALL,
      withRules((inherited) => ({
        priority: (order) =>
          order.hidden
            ? Math.max(inherited.priority(order), PRIORITY.hidden) + PRIORITY.reserve
            : inherited.priority(order),
      })),
    ),
    likeFault(ORDER_FAULTS, "refill-keeps-place", ALL),
    likeFault(ORDER_FAULTS, "refill-waits-for-zero", NMS),
    likeFault(ORDER_FAULTS, "size-increase-keeps-place", ALL),
    likeFault(ORDER_FAULTS, "replace-forgets-fills", ALL),
    variant(
      "only-a-decrease-keeps-place",
      ALL,
      withRules((inherited) => ({
        keepsStamp: (changed, ...rest) =>
          changed.every((term) => term === "qty") && inherited.keepsStamp(changed, ...rest),
      })),
    ),
    variant(
      "rejected-id-is-free",
      ALL,
      withRules((inherited) => {
        const rejected = new WeakMap<object, Set<string>>();
        return {
          admit: (id, terms, market, replaced) => {
            const { venue } = market;
            const free = rejected.get(venue) ?? new Set();
            rejected.set(venue, free);
            if (free.delete(id)) venue.orders.delete(id);
            const order = inherited.admit(id, terms, market, replaced);
            if (!venue.orders.has(id) && refusal(order, market) !== undefined) free.add(id);
            return order;
          },
        };
      }),
    ),
  ]),
];
