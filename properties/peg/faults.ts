import type { Market } from "../../oracles/engine/market.js";
import { byStamp } from "../../oracles/engine/order.js";
import { allowing, asIf, is, runIn, withRules } from "../faults/planting.js";

export const PEG_FAULTS = runIn("edgx-2015", [
  {
    id: "pegs-reprice-in-reverse",
    clause: "book.priority",
    alsoFair: ["edge.priority"],
    mistake: "Pegs that are re-priced together come back in reverse order.",
    plant: withRules((inherited) => ({
      followQuotes: (market) => {
        const { lastStamp } = market.venue;
        inherited.followQuotes(market);
        const moved = market.select((order) => order.pegged && order.state === "resting" && order.stamp > lastStamp);
        for (const peg of moved.sort(byStamp).reverse()) market.sendToBack(peg);
      },
    })),
  },
  {
    id: "primary-peg-offset-mirrored",
    clause: "peg.primary",
    mistake: "A primary peg's offset is subtracted for a sell.",
    plant: withRules((inherited) => ({
      peggedPrice: (order, market) => {
        const { offset } = order.terms;
        const mirrored = offset && is("primary-peg", order) && order.side === "sell";
        return asIf(order, mirrored ? { offset: -offset } : {}, () => inherited.peggedPrice(order, market));
      },
    })),
  },
  {
    id: "market-peg-stale-after-cancel",
    clause: "peg.market",
    mistake: "Market pegs follow a cached NBBO that a cancel does not refresh.",
    plant: withRules((inherited) => {
      const cancels = new WeakMap<Market, number>();
      return {
        cancel: (order, market) => {
          cancels.set(market, market.venue.eventNumber);
          inherited.cancel(order, market);
        },
        follow: (order, market) => {
          const stale = is("market-peg", order) && cancels.get(market) === market.venue.eventNumber;
          if (!stale) inherited.follow(order, market);
        },
      };
    }),
  },
  {
    id: "midpoint-rounded-to-a-tick",
    clause: "peg.midpoint",
    mistake: "A midpoint peg drops the half tick.",
    plant: withRules((inherited) => ({
      peggedPrice: (order, market) => {
        const price = inherited.peggedPrice(order, market);
        return price !== undefined && is("midpoint-peg", order) ? market.downToTick(order.side, price) : price;
      },
    })),
  },
  {
    id: "no-lock-tested-on-taker-only",
    clause: "peg.midpoint",
    mistake: "A resting `no-lock` midpoint peg trades while the NBBO is locked.",
    plant: allowing("peg.midpoint", ({ taker }) => taker.terms.midpoint !== "no-lock"),
  },
  {
    id: "supplemental-peg-meets-unroutable",
    clause: "peg.supplemental",
    mistake: "A supplemental peg trades with an order that is not routable.",
    plant: ({ trade }) => ({
      trade: {
        "peg.supplemental": (pairing, market) =>
          asIf(pairing.taker, { routable: true }, () => trade["peg.supplemental"]?.(pairing, market) !== false),
      },
    }),
  },
]);
