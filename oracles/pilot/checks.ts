import type { Order } from "../engine/order.js";
import { above, excess } from "../market/mirror.js";
import { dollars } from "../market/price.js";
import { isOnStep } from "../nms/rules.js";
import type { EntryCheck, TradeCheck } from "../rules.js";
import { groupOf, inGroupThree, inTestGroup } from "./scope.js";

const RETAIL_IMPROVEMENT = dollars("0.005");

const isMidpointPeg = (order: Order) => order.terms.kind === "midpoint-peg";

/** What EDGA 11.21 refuses at entry. */
export const PILOT_ENTRY: Readonly<Record<string, EntryCheck>> = {
  // In a test group the clauses below decide the step.
  "nms.tick": (order, market, replaced) => inTestGroup(market) || isOnStep(order, market, replaced),

  "pilot.quote-increment": (order, market, replaced) =>
    !inTestGroup(market) || order.terms.retailProgram || isOnStep(order, market, replaced),

  "pilot.retail": ({ terms: { retailProgram, price = 0, stopPrice = 0 }, pegged }, market) => {
    const { retailTick } = market.parameters;
    return (
      !retailProgram || (inTestGroup(market) && !pegged && price % retailTick === 0 && stopPrice % retailTick === 0)
    );
  },

  "pilot.midpoint-entry": (order, market) =>
    !isMidpointPeg(order) || !inTestGroup(market) || (isOnStep(order, market) && order.terms.midpoint !== "alternate"),

  "pilot.market-peg-g3": (order, market) => order.terms.kind !== "market-peg" || !inGroupThree(market),

  "pilot.supplemental-g3": (order, market) => order.terms.kind !== "supplemental-peg" || !inGroupThree(market),

  "pilot.discretion": ({ terms }, market) =>
    (terms.discretion === 0 && terms.kind !== "mdo") || groupOf(market) === undefined,
};

/** pilot.retail: in Test Groups Two and Three a trade off the step must better the quote on the maker's side. */
const improvesEnough: TradeCheck = ({ maker: { side }, price }, market) => {
  const quote = market.nbbo[side];
  if (groupOf(market) === "G1" || price % market.tick(price) === 0 || quote === null) return true;
  return excess(side, price, quote) >= RETAIL_IMPROVEMENT;
};

/** The trades that the pilot forbids. Retail-program orders trade only with each other, free of the rest. */
export const PILOT_TRADE: Readonly<Record<string, TradeCheck>> = {
  "pilot.retail": (pairing, market) =>
    pairing.taker.terms.retailProgram === pairing.maker.terms.retailProgram &&
    (!pairing.maker.terms.retailProgram || improvesEnough(pairing, market)),

  "pilot.midpoint-price": ({ taker, maker, price }, market) => {
    const { midpoint } = market;
    if (!inTestGroup(market) || price === midpoint) return true;
    const isBetter = ({ side }: Order) => price % market.tick(price) === 0 && above(side, midpoint as number, price);
    return [taker, maker].filter(isMidpointPeg).every(isBetter);
  },

  "pilot.trade-increment": ({ taker, price }, market) =>
    !inTestGroup(market) ||
    groupOf(market) === "G1" ||
    taker.terms.retailProgram ||
    price % market.tick(price) === 0 ||
    price === market.midpoint,

  "pilot.trade-at": ({ taker: { terms }, maker, price, shown }, market) => {
    const { away, parameters } = market;
    if (!inGroupThree(market) || (price !== away.buy && price !== away.sell)) return true;
    const isBlock = terms.qty >= parameters.blockShares || terms.qty * price >= parameters.blockValue;
    return (shown && maker.display === price) || terms.retailProgram || terms.iso || isBlock || market.crossed;
  },
};
