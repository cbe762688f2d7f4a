import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Venue } from "../../oracles/engine/venue.js";
import { type FullTerms, SIDES } from "../../oracles/market/events.js";
import type { Rules } from "../../oracles/rules.js";
import type { PlantedFault } from "../faults/fault.js";
import { runIn, stateFor, withRules } from "../faults/planting.js";

const restingIn = ({ book }: Market): Order[] => SIDES.flatMap((side) => book[side].orders());

const then =
  (inherited: Rules, spoil: (market: Market) => void): Rules["restore"] =>
  (market) => {
    inherited.restore(market);
    spoil(market);
  };

const restoring = (spoil: (market: Market) => void) => withRules((inherited) => ({ restore: then(inherited, spoil) }));

const restoringEach = (spoil: (order: Order) => void) => restoring((market) => restingIn(market).forEach(spoil));

function restate(order: Order, terms: Partial<FullTerms>): void {
  order.terms = { ...order.terms, ...terms };
}

function byFirstArrival(inherited: Rules): Partial<Rules> {
  const arrivals = stateFor<Venue, Map<string, number>>(() => new Map());
  return {
    admit: (id, terms, market, replaced) => {
      const { venue } = market;
      if (!venue.orders.get(id)) arrivals(venue).set(id, venue.eventNumber);
      return inherited.admit(id, terms, market, replaced);
    },
    restore: then(inherited, (market) => {
      const arrival = ({ id }: Order) => arrivals(market.venue).get(id) ?? 0;
      for (const order of restingIn(market).sort((a, b) => arrival(a) - arrival(b))) market.sendToBack(order);
    }),
  };
}

const ofRestart = (rulebook: string, faults: readonly Omit<PlantedFault, "rulebook" | "clause">[]) =>
  runIn(
    rulebook,
    faults.map((fault) => ({ ...fault, clause: "engine.restart" })),
  );

export const RESTART_FAULTS = [
  ...ofRestart("price-time", [
    {
      id: "restore-queues-by-first-arrival",
      mistake: "A restore orders each queue by first arrival, which undoes a size increase's loss of place.",
      plant: withRules(byFirstArrival),
    },
    {
      id: "restore-resets-the-sequence",
      mistake: "The counter that stamps orders is not saved, so new orders stand ahead of the restored ones.",
      plant: restoring(({ venue }) => {
        venue.lastStamp = 0;
      }),
    },
    {
      id: "restore-loses-reserve",
      mistake: "Only the displayed part of a reserve order is saved.",
      plant: restoringEach((order) => {
        if (order.terms.maxFloor !== undefined) order.open = order.shown;
      }),
    },
    {
      id: "restore-refills-display",
      mistake: "A restored reserve order shows its whole Max Floor, though part of that had traded.",
      plant: restoringEach((order) => {
        if (!order.hidden) order.shown = order.fullDisplay;
      }),
    },
    {
      id: "restore-forgets-used-ids",
      mistake: "Only open orders are saved, so the id of a finished one may be used again.",
      plant: restoring(({ venue: { orders } }) => {
        for (const [id, order] of orders) if (!order) orders.delete(id);
      }),
    },
    {
      id: "restore-brings-back-filled-shares",
      mistake: "An order is restored with its whole size open, though part of it had filled.",
      plant: restoringEach((order) => {
        if (order.terms.maxFloor === undefined && !order.hidden) order.shown = order.terms.qty;
        order.open = order.terms.qty;
      }),
    },
    {
      id: "restore-forgets-filled-shares",
      mistake: "An order is restored as a new one for its open shares, so a later replace no longer counts its fills.",
      plant: restoringEach((order) => restate(order, { qty: order.open })),
    },
    {
      id: "restore-forgets-post-only",
      mistake: "The Post Only flag is not saved, so the order takes when it is replaced.",
      plant: restoringEach((order) => restate(order, { postOnly: false })),
    },
  ]),
  ...ofRestart("nsx-2010", [
    {
      id: "restore-loses-away-quote",
      mistake: "The away quote is not saved, so the engine trades through it until the next one comes.",
      plant: restoring((market) => {
        market.away = { buy: null, sell: null };
      }),
    },
    {
      id: "restore-ends-halt",
      mistake: "Every security is restored as open for trading.",
      plant: restoring((market) => {
        market.state = "trading";
      }),
    },
    {
      id: "restore-repeats-statuses",
      mistake: "The statuses last reported are not saved, so they are reported again.",
      plant: restoring(({ obligations }) => obligations.clear()),
    },
  ]),
  ...ofRestart("edgx-2015", [
    {
      id: "restore-loses-last-sale",
      mistake: "The last price is not saved.",
      plant: restoring((market) => {
        market.lastSale = null;
      }),
    },
    {
      id: "restore-loses-waiting-stops",
      mistake: "Only the book is saved, so the stops that wait off it are lost.",
      plant: restoring((market) => {
        for (const order of market.select(({ awaitsElection }) => awaitsElection)) market.drop(order);
      }),
    },
  ]),
  ...ofRestart("edga-2025", [
    {
      id: "restore-loses-qdp-timer",
      mistake: "A QDP period that is running is not saved.",
      plant: restoring((market) => {
        market.qdpUntil = { buy: 0, sell: 0 };
      }),
    },
    {
      id: "restore-rewinds-qdp-timer",
      mistake: "A QDP period is saved without its end, and runs in full from the restart.",
      plant: restoring((market) => {
        for (const side of SIDES) if (market.venue.time < market.qdpUntil[side]) market.rules.protect(side, market);
      }),
    },
  ]),
  ...ofRestart("price-time+stp", [
    {
      id: "restore-forgets-the-group",
      mistake: "An order's prevention group is not saved, so it is kept from its firm's other groups too.",
      plant: restoringEach((order) => restate(order, { stpGroup: undefined })),
    },
  ]),
  ...ofRestart("price-time+stop", [
    {
      id: "restore-queues-stops-by-price",
      mistake: "Waiting stops are saved by stop price, and lose the order of their entry.",
      plant: restoring((market) => {
        const stops = market.selectInTurn(({ awaitsElection }) => awaitsElection);
        const nearness = ({ side, terms: { stopPrice = 0 } }: Order) => (side === "buy" ? stopPrice : -stopPrice);
        for (const order of stops.sort((a, b) => nearness(a) - nearness(b))) market.park(order);
      }),
    },
  ]),
  ...ofRestart("edga-2025+ssr", [
    {
      id: "restore-forgets-short-exemption",
      mistake: "That a short sale was first displayed above the NBB is not saved.",
      plant: restoringEach((order) => {
        order.showing = undefined;
      }),
    },
  ]),
  ...ofRestart("edga-2025+luld", [
    {
      id: "restore-forgets-what-the-band-holds",
      mistake: "That a band holds an order short of its limit is not saved, so the order never moves back.",
      plant: restoringEach((order) => {
        order.heldBy = undefined;
      }),
    },
  ]),
];
