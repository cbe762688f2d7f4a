import type { Market } from "../../oracles/engine/market.js";
import { byStamp } from "../../oracles/engine/order.js";
import type { Venue } from "../../oracles/engine/venue.js";
import type { Side } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import type { Rules } from "../../oracles/rules.js";
import { misreading, refusing, runIn, stateFor, withRules } from "../faults/planting.js";

/** No rule runs for an idle `clock` event, so it shows as a gap in the event numbers, and the next order feels it. */
function restampingAfterClock(inherited: Rules): Partial<Rules> {
  const sessions = stateFor<Venue, { seen: number; ticked: boolean }>(() => ({ seen: 0, ticked: false }));
  const see = (venue: Venue) => {
    const session = sessions(venue);
    session.ticked ||= venue.eventNumber > session.seen + 1;
    session.seen = venue.eventNumber;
    return session;
  };
  return {
    find: (id, venue) => {
      see(venue);
      return inherited.find(id, venue);
    },
    settle: (market) => {
      see(market.venue);
      inherited.settle(market);
    },
    admit: (id, terms, market, replaced) => {
      const session = see(market.venue);
      const pegs = market.select((order) => session.ticked && order.pegged && order.state === "resting");
      for (const peg of pegs.sort(byStamp)) market.sendToBack(peg);
      session.ticked = false;
      return inherited.admit(id, terms, market, replaced);
    },
  };
}

export const ENGINE_FAULTS = [
  ...runIn("price-time", [
    {
      id: "cancelled-ids-survive-start",
      clause: "engine.repeat",
      mistake: "The ids of cancelled orders stay used after a new `start`.",
      plant: (base) => {
        const cancelled = new Set<string>();
        return {
          ...refusing("book.valid", ({ id }) => cancelled.has(id))(base),
          rules: (inherited) => ({
            cancel: (order, market) => {
              cancelled.add(order.id);
              inherited.cancel(order, market);
            },
          }),
        };
      },
    },
    {
      id: "integer-ids-jump-the-queue",
      clause: "engine.renaming",
      alsoFair: ["book.priority"],
      mistake: "A queue is an object keyed by id, so ids that are integers come first, in numeric order.",
      plant: withRules((inherited) => ({
        stamp: (order, market) =>
          /^(0|[1-9]\d{0,8})$/.test(order.id) ? Number(order.id) - 2 ** 32 : inherited.stamp(order, market),
      })),
    },
    {
      id: "rejected-replace-loses-place",
      clause: "engine.idle",
      alsoFair: ["book.replace"],
      mistake: "A rejected replace sends the order to the back of its queue.",
      plant: withRules((inherited) => ({
        replace: (order, request, market) => {
          inherited.replace(order, request, market);
          if (order.state === "resting" && market.venue.reports.at(-1)?.type === "rejected") market.sendToBack(order);
        },
      })),
    },
    {
      id: "duplicate-id-unlinks-original",
      clause: "engine.idle",
      alsoFair: ["book.cancel"],
      mistake: "A rejected duplicate takes the first order out of the index, so it cannot be cancelled.",
      plant: withRules((inherited) => ({
        admit: (id, terms, market, replaced) => {
          if (!replaced && market.venue.orders.has(id)) market.venue.orders.set(id, undefined);
          return inherited.admit(id, terms, market, replaced);
        },
      })),
    },
  ]),
  ...runIn("nsx-2010", [
    {
      id: "away-quote-shared-by-securities",
      clause: "engine.isolation",
      mistake: "All securities share one away quote.",
      plant: withRules((inherited) => {
        const shared = stateFor<Venue, { away?: Market["away"] }>(() => ({}));
        return {
          observe: (event, market) => {
            inherited.observe(event, market);
            if (event.type === "quote") shared(market.venue).away = market.away;
          },
          arrive: (order, market) => {
            market.away = shared(market.venue).away ?? market.away;
            inherited.arrive(order, market);
          },
        };
      }),
    },
  ]),
  ...runIn("edgx-2015", [
    {
      id: "last-sale-survives-start",
      clause: "engine.repeat",
      mistake: "The last sale in a symbol outlives a new `start`.",
      plant: withRules((inherited) => {
        const sales = new Map<string, Price | null>();
        return {
          settle: (market) => {
            market.lastSale ??= sales.get(market.security.symbol) ?? null;
            sales.set(market.security.symbol, market.lastSale);
            inherited.settle(market);
          },
        };
      }),
    },
    {
      id: "clock-restamps-pegs",
      clause: "engine.idle",
      mistake: "After a `clock` event the pegs are found at the back of their queues.",
      plant: withRules(restampingAfterClock),
    },
  ]),
  ...runIn("edga-2025", [
    {
      id: "qdp-shared-by-securities",
      clause: "engine.isolation",
      alsoFair: ["qdp.trigger"],
      mistake: "A QDP period in one security holds in all of them.",
      plant: withRules((inherited) => {
        const shared = stateFor<Venue, Record<Side, number>>(() => ({ buy: 0, sell: 0 }));
        return {
          protect: (side, market) => {
            inherited.protect(side, market);
            shared(market.venue)[side] = market.qdpUntil[side];
          },
          stretch: (order, market) =>
            misreading(market, { qdpUntil: shared(market.venue) }, () => inherited.stretch(order, market)),
        };
      }),
    },
  ]),
];
