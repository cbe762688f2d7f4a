import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { expiryOf } from "../../oracles/gtd/rules.js";
import { SECOND, type Time } from "../../oracles/market/time.js";
import { accepting, overlooking, runIn, stateFor, withRules } from "../faults/planting.js";

const NEVER = Number.POSITIVE_INFINITY;

/** An engine whose timer for an order runs out at some other time. */
export const expiringAt = (timeOf: (expiry: Time, order: Order) => Time) =>
  withRules((inherited) => {
    const hasExpiry = (order: Order) => expiryOf(order) < NEVER;
    const endOf = (order: Order) => timeOf(expiryOf(order), order);
    // An overdue order wakes the engine only once, or it would do so every nanosecond while another fault kept the order.
    const wakings = new WeakMap<Order, Time>();
    const wakingFor = (order: Order, now: Time) => {
      if (endOf(order) > now) return endOf(order);
      const time = wakings.get(order) ?? now + 1;
      wakings.set(order, time);
      return time > now ? time : NEVER;
    };
    return {
      nextTimer: (market) => {
        let next = NEVER;
        overlooking(hasExpiry, market, () => {
          next = inherited.nextTimer(market);
        });
        return Math.min(next, ...market.select(hasExpiry).map((order) => wakingFor(order, market.venue.time)));
      },
      expire: (market) => {
        overlooking(hasExpiry, market, () => inherited.expire(market));
        for (const order of market.selectInTurn((each) => hasExpiry(each) && endOf(each) <= market.venue.time))
          market.remove(order, "gtd.expire");
      },
    };
  });

const PLAIN_FAULTS = runIn("price-time+gtd", [
  {
    id: "expiry-waits-for-the-event",
    clause: "gtd.expire",
    mistake: "Expired orders are cleared after each request and not before it, so a taker can still trade with one.",
    plant: withRules((inherited) => ({
      nextTimer: () => NEVER,
      settle: (market) => {
        inherited.settle(market);
        inherited.expire(market);
      },
    })),
  },
  {
    id: "expiry-drops-its-milliseconds",
    clause: "gtd.expire",
    mistake: "An expiry time is cut to the whole second, so the order goes early.",
    plant: expiringAt((expiry) => expiry - (expiry % SECOND)),
  },
  {
    id: "partial-fill-clears-the-expiry",
    clause: "gtd.expire",
    mistake: "A fill stops an order's timer, even if shares are left.",
    plant: expiringAt((expiry, { open, terms }) => (open < terms.qty ? NEVER : expiry)),
  },
  {
    id: "replace-forgets-the-expiry",
    clause: "gtd.expire",
    alsoFair: ["book.replace"],
    mistake: "A replaced good-till-date order becomes a day order.",
    plant: withRules((inherited) => ({
      admit: (id, terms, market, replaced) => {
        const isLost = replaced !== undefined && terms.tif === "gtd";
        return inherited.admit(id, isLost ? { ...terms, tif: "day", expireTime: undefined } : terms, market, replaced);
      },
    })),
  },
  {
    id: "expiries-are-kept-in-entry-order",
    clause: "gtd.expire",
    mistake: "Only the oldest order's time is watched, so a later order with an earlier time outlives it.",
    plant: withRules((inherited) => ({
      nextTimer: (market) => {
        const [oldest] = market.selectInTurn((order) => expiryOf(order) < NEVER);
        return oldest ? expiryOf(oldest) : inherited.nextTimer(market);
      },
    })),
  },
  {
    id: "one-order-to-an-expiry-time",
    clause: "gtd.expire",
    mistake: "Timers are filed by their time alone, so of two orders with one time only the later expires.",
    plant: withRules((inherited) => ({
      expire: (market) => {
        const due = market.selectInTurn((order) => expiryOf(order) <= market.venue.time);
        for (const order of due.slice(0, -1)) order.terms = { ...order.terms, tif: "day", expireTime: undefined };
        inherited.expire(market);
      },
    })),
  },
  {
    id: "expiry-reports-the-whole-size",
    clause: "gtd.expire",
    alsoFair: ["book.quantity"],
    mistake: "An expiry cancels the size that was entered, with no allowance for fills.",
    plant: withRules((inherited) => ({
      expire: (market) => {
        for (const order of market.select((each) => expiryOf(each) <= market.venue.time)) order.open = order.terms.qty;
        inherited.expire(market);
      },
    })),
  },
  {
    id: "cancelled-order-expires-too",
    clause: "gtd.expire",
    alsoFair: ["book.quantity", "book.cancel"],
    mistake: "A cancel leaves the order's timer running, and it is cancelled a second time.",
    plant: withRules((inherited) => {
      const cancelled = stateFor<Market, Set<Order>>(() => new Set());
      return {
        cancel: (order, market) => {
          cancelled(market).add(order);
          inherited.cancel(order, market);
        },
        nextTimer: (market) => Math.min(inherited.nextTimer(market), ...[...cancelled(market)].map(expiryOf)),
        expire: (market) => {
          inherited.expire(market);
          for (const order of cancelled(market)) {
            if (expiryOf(order) > market.venue.time) continue;
            market.venue.reports.push({ type: "cancelled", id: order.id, qty: order.open });
            cancelled(market).delete(order);
          }
        },
      };
    }),
  },
  {
    id: "past-expiry-time-is-accepted",
    clause: "gtd.expire",
    alsoFair: ["book.valid"],
    mistake: "An order whose time has already passed is accepted, and its timer never runs out.",
    plant: accepting("gtd.expire", ({ terms }) => terms.tif === "gtd" && terms.expireTime !== undefined),
  },
]);

export const GTD_FAULTS = [
  ...PLAIN_FAULTS,
  ...runIn("price-time+stop+gtd", [
    {
      id: "waiting-stop-does-not-expire",
      clause: "gtd.expire",
      alsoFair: ["book.stop"],
      mistake: "Only the orders on the book are looked at for expiry.",
      plant: expiringAt((expiry, order) => (order.awaitsElection ? NEVER : expiry)),
    },
    {
      id: "election-clears-the-expiry",
      clause: "gtd.expire",
      alsoFair: ["book.stop"],
      mistake: "A stop's timer is dropped as it leaves the waiting stops, and is not set again when it posts.",
      plant: expiringAt((expiry, { elected }) => (elected ? NEVER : expiry)),
    },
  ]),
  ...runIn("edga-2025+gtd", [
    {
      id: "good-till-date-outlasts-the-close",
      clause: "gtd.expire",
      alsoFair: ["nms.close"],
      mistake: "The close cancels day orders only, and leaves a good-till-date order to its own time.",
      plant: withRules((inherited) => ({
        strike: (market) => {
          const spared = market.select((order) => expiryOf(order) < NEVER && order.state === "resting");
          for (const order of spared) market.book[order.side].remove(order);
          overlooking(
            (order) => spared.includes(order),
            market,
            () => inherited.strike(market),
          );
          for (const order of spared) market.book[order.side].add(order);
        },
      })),
    },
    {
      id: "nothing-expires-in-a-halt",
      clause: "gtd.expire",
      alsoFair: ["nms.halt"],
      mistake: "A halt stops the timers too, so an order outlives its time until trading resumes.",
      plant: withRules((inherited) => ({
        expire: (market) => {
          if (market.state !== "halted") inherited.expire(market);
        },
        observe: (event, market) => {
          inherited.observe(event, market);
          if (event.type === "status" && market.state !== "halted") inherited.expire(market);
        },
      })),
    },
    {
      id: "expiry-leaves-pegs-behind",
      clause: "gtd.expire",
      alsoFair: ["peg.primary", "peg.market", "peg.midpoint", "mdo.peg"],
      mistake: "An expiry does not recompute the NBBO, so pegs follow the expired order until the next request.",
      plant: withRules((inherited) => {
        const expired = new WeakSet<Market>();
        return {
          expire: (market) => {
            if (market.select((order) => expiryOf(order) <= market.venue.time).length > 0) expired.add(market);
            inherited.expire(market);
          },
          settle: (market) => {
            if (!expired.delete(market)) inherited.settle(market);
          },
        };
      }),
    },
  ]),
  ...runIn("us-equities", [
    {
      id: "old-timer-cancels-a-reused-id",
      clause: "gtd.expire",
      alsoFair: ["book.valid", "book.quantity"],
      mistake: "Timers are filed by id and outlive their orders, so one cancels a later order that has the same id.",
      plant: withRules((inherited) => {
        const timers = stateFor<Market, Map<string, Time>>(() => new Map());
        return {
          arrive: (order, market) => {
            if (expiryOf(order) < NEVER) timers(market).set(order.id, expiryOf(order));
            inherited.arrive(order, market);
          },
          nextTimer: (market) => Math.min(inherited.nextTimer(market), ...timers(market).values()),
          expire: (market) => {
            inherited.expire(market);
            for (const [id, time] of timers(market)) {
              if (time > market.venue.time) continue;
              timers(market).delete(id);
              const order = market.venue.orders.get(id);
              if (order?.terms.symbol === market.security.symbol) market.remove(order, "gtd.expire");
            }
          },
        };
      }),
    },
  ]),
];
