import type { Market } from "../../oracles/engine/market.js";
import { opposite } from "../../oracles/market/events.js";
import { minus, roundDown } from "../../oracles/market/mirror.js";
import { CENT, type Price } from "../../oracles/market/price.js";
import { PARAMETERS } from "../../oracles/parameters.js";
import { groupOf, inGroupThree, inTestGroup } from "../../oracles/pilot/scope.js";
import {
  accepting,
  allowing,
  asGroup,
  blindTo,
  forbidding,
  is,
  runIn,
  withFigures,
  withRules,
} from "../faults/planting.js";

const isPennyPrice = (price: Price = 0) => price > 0 && price % CENT === 0;

const truncatedMidpoint = (market: Market): Price | undefined =>
  groupOf(market) === "G1" && market.midpoint !== null ? roundDown("buy", market.midpoint, CENT) : undefined;

export const PILOT_FAULTS = runIn("edga-2016", [
  {
    id: "control-group-in-nickels",
    clause: "pilot.scope",
    mistake: "The control group is handled as Test Group One.",
    plant: withRules((inherited) => ({
      pilotGroup: (market) => {
        const group = inherited.pilotGroup(market);
        return group === "C" ? "G1" : group;
      },
    })),
  },
  {
    id: "pilot-ends-a-day-early",
    clause: "pilot.scope",
    mistake: "The pilot's last day is left out.",
    breaksOnlyReading: true,
    plant: withFigures({ pilotTo: "2018-09-27" }),
  },
  {
    id: "hidden-orders-in-pennies",
    clause: "pilot.quote-increment",
    mistake: "A test group accepts hidden limit orders in pennies.",
    plant: accepting(
      "pilot.quote-increment",
      (order) => order.hidden && is("limit", order) && (order.terms.price ?? 0) % CENT === 0,
    ),
  },
  {
    id: "slides-by-a-penny",
    clause: "pilot.quote-increment",
    alsoFair: ["nms.slide", "pilot.slide"],
    mistake: "Sliding steps by a penny in a nickel security.",
    plant: withRules((inherited) => ({
      place: (order, market) => {
        const placement = inherited.place(order, market);
        const lockingPrice = placement?.lockingPrice;
        if (lockingPrice === undefined || !inTestGroup(market)) return placement;
        const display = minus(order.side, lockingPrice, CENT);
        return { ranked: market.rules.rankSlid(order, display, lockingPrice, market), display, lockingPrice };
      },
    })),
  },
  {
    id: "retail-held-to-pennies",
    clause: "pilot.retail",
    mistake: "Retail-program orders are refused in steps finer than a penny.",
    breaksOnlyReading: true,
    plant: withFigures({ retailTick: CENT }),
  },
  {
    id: "retail-needs-no-improvement",
    clause: "pilot.retail",
    mistake: "A retail trade off the step in Test Group Two or Three need not improve on the quote.",
    breaksOnlyReading: true,
    plant: allowing("pilot.retail", ({ taker, maker }) => taker.terms.retailProgram && maker.terms.retailProgram),
  },
  {
    id: "g1-trades-as-g2",
    clause: "pilot.g1-trading",
    alsoFair: ["edge.half-tick"],
    mistake: "Test Group One is held to Test Group Two's trading step.",
    breaksOnlyReading: true,
    plant: forbidding(
      "pilot.trade-increment",
      ({ taker, price }, market) =>
        groupOf(market) === "G1" &&
        !taker.terms.retailProgram &&
        price % market.tick(price) !== 0 &&
        price !== market.midpoint,
    ),
  },
  {
    id: "g2-trades-as-g1",
    clause: "pilot.trade-increment",
    mistake: "Test Group Two trades off the step, as Test Group One may.",
    plant: allowing("pilot.trade-increment", (_pairing, market) => groupOf(market) === "G2"),
  },
  {
    id: "trade-at-lets-reserves-trade",
    clause: "pilot.trade-at",
    mistake: "Trade-at treats the reserve behind a displayed order as displayed.",
    plant: allowing("pilot.trade-at", ({ maker, price }) => maker.display === price),
  },
  {
    id: "block-needs-5001-shares",
    clause: "pilot.trade-at",
    mistake: "A taker of exactly 5,000 shares is not a block.",
    plant: withFigures({ blockShares: PARAMETERS.blockShares + 1 }),
  },
  {
    id: "collar-tests-the-unrounded-price",
    clause: "pilot.collar",
    mistake: "A market order's price is not rounded to $0.05 for the 5% test.",
    plant: withRules((inherited) => ({
      collar: (order, quote, market) => asGroup(undefined, market, () => inherited.collar(order, quote, market)),
    })),
  },
  {
    id: "market-peg-swap-missing-in-g2",
    clause: "pilot.market-peg-swap",
    mistake: "A locked market peg takes the Post Only order in Test Group One only.",
    plant: withRules((inherited) => ({
      takersOf: (order, market) => (groupOf(market) === "G2" ? [] : inherited.takersOf(order, market)),
    })),
  },
  {
    id: "market-peg-swaps-from-behind",
    clause: "pilot.market-peg-swap",
    mistake: "A locked market peg takes the Post Only order although another kind of order is ahead of it.",
    plant: withRules(() => ({
      takersOf: (order, market) => {
        if (!order.terms.postOnly || order.terms.retailProgram || !inTestGroup(market)) return [];
        const price = market.rules.reach(order, market);
        return market.book[opposite(order.side)]
          .orders(price)
          .filter((peg) => is("market-peg", peg) && peg.ranked === price);
      },
    })),
  },
  {
    id: "g3-accepts-market-peg-with-limit",
    clause: "pilot.market-peg-g3",
    mistake: "Test Group Three accepts a market peg that has a limit.",
    plant: accepting("pilot.market-peg-g3", ({ terms }) => terms.price !== undefined),
  },
  {
    id: "g3-accepts-supplemental-sells",
    clause: "pilot.supplemental-g3",
    mistake: "Test Group Three accepts a supplemental peg to sell.",
    plant: accepting("pilot.supplemental-g3", ({ side }) => side === "sell"),
  },
  {
    id: "midpoint-limit-in-pennies",
    clause: "pilot.midpoint-entry",
    mistake: "A test group accepts a midpoint peg's limit in pennies.",
    plant: blindTo(
      { price: undefined },
      (order, market) => is("midpoint-peg", order) && inTestGroup(market) && isPennyPrice(order.terms.price),
    ),
  },
  {
    id: "alternate-midpoint-accepted",
    clause: "pilot.midpoint-entry",
    mistake: "A test group accepts the alternate midpoint peg.",
    plant: blindTo({ midpoint: undefined }, (order) => is("midpoint-peg", order)),
  },
  {
    id: "midpoint-trade-truncated-to-a-penny",
    clause: "pilot.midpoint-price",
    mistake: "In Test Group One a midpoint peg's trade at $10.025 is priced at $10.02.",
    plant: (base) => ({
      ...allowing("pilot.midpoint-price", ({ price }, market) => price === truncatedMidpoint(market))(base),
      rules: (inherited) => ({
        tradePrice: (taker, maker, reach, market) => {
          const price = inherited.tradePrice(taker, maker, reach, market);
          return is("midpoint-peg", maker) && price === market.midpoint ? (truncatedMidpoint(market) ?? price) : price;
        },
      }),
    }),
  },
  {
    id: "control-group-accepts-discretion",
    clause: "pilot.discretion",
    mistake: "The control group accepts orders with discretion.",
    plant: accepting("pilot.discretion", (order, market) => !is("mdo", order) && groupOf(market) === "C"),
  },
  {
    id: "pilot-accepts-mdos",
    clause: "pilot.discretion",
    mistake: "Pilot securities accept MDOs.",
    breaksOnlyReading: true,
    plant: accepting("pilot.discretion", (order) => is("mdo", order)),
  },
  {
    id: "g3-hidden-sells-keep-their-price",
    clause: "pilot.hidden-midpoint",
    mistake: "In Test Group Three only hidden bids are moved to the midpoint.",
    plant: withRules((inherited) => ({
      rankHidden: (order, market) =>
        order.side === "sell" && inGroupThree(market)
          ? asGroup("G2", market, () => inherited.rankHidden(order, market))
          : inherited.rankHidden(order, market),
    })),
  },
  {
    id: "g3-slid-order-ranked-at-the-lock",
    clause: "pilot.slide",
    mistake: "In Test Group Three a slid order is ranked at its locking price, as elsewhere.",
    plant: withRules((inherited) => ({
      rankSlid: (order, display, lockingPrice, market) =>
        asGroup(undefined, market, () => inherited.rankSlid(order, display, lockingPrice, market)),
    })),
  },
  {
    id: "g3-slid-order-meets-hidden-order",
    clause: "pilot.slide-cancel",
    mistake: "In Test Group Three a slide-once order moves onto a hidden order instead of being cancelled.",
    plant: withRules((inherited) => ({
      unslide: (order, market) =>
        inGroupThree(market)
          ? asGroup("G2", market, () => inherited.unslide(order, market))
          : inherited.unslide(order, market),
    })),
  },
]);
