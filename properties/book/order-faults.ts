import type { Order } from "../../oracles/engine/order.js";
import type { Venue } from "../../oracles/engine/venue.js";
import { PARAMETERS } from "../../oracles/parameters.js";
import { notingReplaced, refusing, runIn, stateFor, withFigures, withRules } from "../faults/planting.js";

export const ORDER_FAULTS = [
  ...runIn("price-time", [
    {
      id: "million-shares-accepted",
      clause: "book.valid",
      mistake: "The largest size is one share too large.",
      plant: withFigures({ maxQty: PARAMETERS.maxQty + 1 }),
    },
    {
      id: "finished-id-reused",
      clause: "book.valid",
      mistake: "An id is free again once its order has finished.",
      plant: withRules((inherited) => ({
        admit: (id, terms, market, replaced) => {
          if (!market.venue.orders.get(id)) market.venue.orders.delete(id);
          return inherited.admit(id, terms, market, replaced);
        },
      })),
    },
    {
      id: "price-overflows-32-bits",
      clause: "book.valid",
      mistake: "A price is held in 32 bits of $0.0001, so one above $214,748.3647 looks negative and is rejected.",
      plant: refusing("book.valid", ({ terms: { price = 0 } }) => ((price / 100) | 0) < 0),
    },
    {
      id: "size-wraps-at-16-bits",
      clause: "book.quantity",
      mistake: "The open size is held in 16 bits, so shares beyond 65,536 vanish.",
      plant: withRules((inherited) => ({
        arrive: (order, market) => {
          order.open = ((order.open - 1) % 2 ** 16) + 1;
          inherited.arrive(order, market);
        },
      })),
    },
    {
      id: "cancel-reports-entered-size",
      clause: "book.quantity",
      alsoFair: ["book.cancel"],
      mistake: "A cancel reports the size at entry, not the shares left.",
      plant: withRules((inherited) => ({
        cancel: (order, market) => {
          order.open = order.terms.qty;
          inherited.cancel(order, market);
        },
      })),
    },
    {
      id: "book-holds-64-levels",
      clause: "book.quantity",
      mistake: "A side holds 64 price levels, and a 65th silently pushes out the worst.",
      plant: withRules((inherited) => ({
        arrive: (order, market) => {
          inherited.arrive(order, market);
          for (const lost of [...(market.book[order.side].level(64)?.orders ?? [])]) market.drop(lost);
        },
      })),
    },
    {
      id: "repeated-cancel-removes-neighbour",
      clause: "book.cancel",
      mistake: "A second cancel of an order removes another order at its price.",
      plant: withRules((inherited) => {
        const neighbours = stateFor<Venue, Map<string, () => Order | undefined>>(() => new Map());
        return {
          cancel: (order, market) => {
            const neighbour = () =>
              market.book[order.side].orders(order.ranked).find(({ ranked }) => ranked === order.ranked);
            neighbours(market.venue).set(order.id, neighbour);
            inherited.cancel(order, market);
          },
          find: (id, venue) => inherited.find(id, venue) ?? neighbours(venue).get(id)?.(),
          replace: (order, request, market) => {
            if (order.id === request.id) inherited.replace(order, request, market);
            else market.venue.reject(request.id, "book.replace");
          },
        };
      }),
    },
    {
      id: "repriced-order-does-not-match",
      clause: "book.replace",
      alsoFair: ["book.marketable", "book.uncrossed"],
      mistake: "A replace moves an order to its new price without matching it.",
      plant: withRules((inherited) => {
        const replacements = new WeakSet<Order>();
        return {
          admit: notingReplaced(replacements, inherited),
          takes: (pairing, market) => !replacements.has(pairing.taker) && inherited.takes(pairing, market),
          cancelStranded: () => false,
        };
      }),
    },
    {
      id: "size-increase-keeps-place",
      clause: "book.replace",
      mistake: "A replace that raises the size keeps the order's place.",
      plant: withRules((inherited) => ({
        keepsStamp: (changed, order, terms, market) =>
          inherited.keepsStamp(
            changed.filter((term) => term !== "qty"),
            order,
            terms,
            market,
          ),
        replace: (order, request, market) => {
          inherited.replace(order, request, market);
          if (!order.hidden && order.terms.maxFloor === undefined) order.shown = order.open;
        },
      })),
    },
    {
      id: "replace-forgets-fills",
      clause: "book.replace",
      alsoFair: ["book.quantity"],
      mistake: "A replace takes `qty` for the new open size, whatever has been filled.",
      plant: withRules((inherited) => ({
        replace: (order, request, market) => {
          if (request.qty) order.terms = { ...order.terms, qty: order.open };
          inherited.replace(order, request, market);
        },
      })),
    },
    {
      id: "refill-keeps-place",
      clause: "book.reserve",
      mistake: "A reserve order keeps its place when it refills.",
      plant: withRules(() => ({
        refill: (order, market) => {
          if (order.shown < market.roundLot) order.shown = Math.min(order.terms.maxFloor ?? order.open, order.open);
        },
      })),
    },
  ]),
  ...runIn("nsx-2010", [
    {
      id: "refill-waits-for-zero",
      clause: "book.reserve",
      mistake: "A reserve order refills only when nothing is showing.",
      plant: withRules((inherited) => ({
        refill: (order, market) => {
          if (order.shown === 0) inherited.refill(order, market);
        },
      })),
    },
  ]),
];
