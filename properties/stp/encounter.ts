import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { SEARCH_LIMIT } from "../evidence/ladder.js";
import type { Observer } from "../evidence/observer.js";
import { isSurelyAhead, type ObservedOrder } from "../evidence/order.js";
import { rankOf } from "../evidence/ranks.js";

/** Whether a replace has asked to change what prevention goes by, so that an engine may hold either value. */
const isRemarked = ({ asked }: ObservedOrder) => (asked?.firm ?? asked?.stp ?? asked?.stpGroup) !== undefined;

export const isSurelyMarked = (order: ObservedOrder): boolean =>
  order.terms.stp !== undefined && order.terms.firm !== undefined && !order.doubtful && !isRemarked(order);

/** Whether two orders ask not to trade with each other. */
export function isKin({ terms: one }: ObservedOrder, { terms: other }: ObservedOrder): boolean {
  const groups = new Set([one.stpGroup ?? other.stpGroup, other.stpGroup ?? one.stpGroup]);
  return one.stp !== undefined && other.stp !== undefined && one.firm === other.firm && groups.size === 1;
}

/** An arriving order, and the first of its own firm's orders that lies within its limit. */
export interface Encounter {
  readonly taker: ObservedOrder;
  readonly maker: ObservedOrder;
  /** The shares that the taker had left after its trades ahead of the maker, and those that the maker had. */
  readonly takerLeft: number;
  readonly makerOpen: number;
  /** The shares that the taker traded behind the maker. */
  readonly tradedPast: number;
  /** Its firm has no other order within its limit. */
  readonly isOnly: boolean;
  /** The maker was the first of all orders in line. */
  readonly isFirst: boolean;
  /** Its firm's orders within its limit have its own value and group, so it is no matter whose value decides. */
  readonly isUnanimous: boolean;
  /** Its firm may have other orders within its limit, to which a design with a wider scope would apply prevention. */
  readonly mayMeetOthers: boolean;
}

const isBefore = (order: ObservedOrder, other: ObservedOrder) =>
  order.limit > other.limit || (order.limit === other.limit && isSurelyAhead(order, other));

/** Whether its firm may have an order within its limit, beyond some that are known. */
export function hasOthers(
  { bookSide: { far }, limit, terms }: ObservedOrder,
  makers: readonly ObservedOrder[],
): boolean {
  const isOther = (order: ObservedOrder) => order.terms.firm === terms.firm && !makers.includes(order);
  if (far.crowded || [...far.others].some(isOther)) return true;
  let searched = 0;
  for (const ladder of [far.displayed, far.hidden]) {
    for (let depth = 0, level = ladder.top(); level && level.rank + limit >= 0; level = ladder.top(++depth))
      for (let order = level.first; order; order = order.behind)
        if (isOther(order) || ++searched > SEARCH_LIMIT) return true;
  }
  return false;
}

/** Call before the answer is applied. `makers` are plain. Undefined wherever the order of things is in doubt. */
export function encounterOf(
  taker: ObservedOrder,
  makers: readonly ObservedOrder[],
  step: Observer,
): Encounter | undefined {
  const { terms } = taker;
  if (step.timed || !taker.market.calm || terms.tif === "fok" || hasSizeCondition(terms)) return undefined;
  const maker = makers.reduce((first, order) => (isBefore(order, first) ? order : first));
  if (!makers.every((order) => order === maker || isBefore(maker, order))) return undefined;
  const isKnown = (order: ObservedOrder) => isSurelyMarked(order) && order.surplus === 0 && !step.resized.has(order.id);
  if (!isKnown(taker) || !isKnown(maker)) return undefined;
  // An engine that cancels some third order differs on whom prevention is for, and not on what it does.
  const isParty = (id: string) => id === taker.id || makers.some((order) => order.id === id);
  if (step.answer.reports.some((report) => report.type === "cancelled" && !isParty(report.id))) return undefined;
  let [before, tradedPast] = [0, 0];
  for (const trade of step.trades) {
    const other = step.order(trade.maker);
    if (trade.taker !== taker.id || !other || makers.includes(other)) return undefined;
    const lead = rankOf(maker.side, trade.price) - maker.limit;
    if (lead > 0 || (other.plain && isBefore(other, maker))) before += trade.qty;
    else if (other.plain && isBefore(maker, other)) tradedPast += trade.qty;
    else return undefined;
  }
  if (before >= taker.open) return undefined;
  return {
    taker,
    maker,
    takerLeft: taker.open - before,
    makerOpen: maker.open,
    tradedPast,
    mayMeetOthers: hasOthers(taker, makers),
    isOnly: makers.length === 1,
    isFirst: maker.bookSide.allPlain && maker.bookSide.bestPlain() === maker,
    isUnanimous: makers.every((order) => order.terms.stp === terms.stp && order.terms.stpGroup === terms.stpGroup),
  };
}
