import { type OrderEvent, opposite, sideOf } from "../../oracles/market/events.js";
import { DOLLAR } from "../../oracles/market/price.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { ObservedSide } from "../evidence/book-side.js";
import { isClear } from "../evidence/nbbo.js";
import { hasReport, sharesRemoved } from "../evidence/observer.js";
import { isSurelyAhead, type ObservedOrder } from "../evidence/order.js";
import { highestReach, standsAt } from "../evidence/pegs.js";
import { type Property, property } from "../evidence/property.js";
import { isExact, NICKEL, type Rank, rankOf, show } from "../evidence/ranks.js";
import type { Step } from "../evidence/step.js";
import { flawIn, isUnusual } from "../evidence/terms.js";

/** Market pegs at a price, and whether an order of another kind may be there or better. */
function restingAt(bookSide: ObservedSide, rank: Rank): { pegs: ObservedOrder[]; rivals: boolean } {
  const pegs: ObservedOrder[] = [];
  let rivals = bookSide.crowded || (bookSide.bestPlain()?.limit ?? -Infinity) >= rank;
  for (const order of bookSide.others) {
    const stands = standsAt(order);
    const locked =
      order.kind === "market-peg" && !order.doubtful && !order.absent && isExact(stands) && stands.low === rank;
    if (locked && !hasSizeCondition(order.terms)) pegs.push(order);
    else rivals ||= highestReach(order) >= rank;
  }
  return { pegs, rivals };
}

/** A plain order that is surely ahead of the peg at its price: an earlier displayed one, or one that the book lists first. */
function aheadOf(peg: ObservedOrder, rank: Rank, step: Step): ObservedOrder | undefined {
  const best = peg.bookSide.bestPlain();
  if (best?.limit !== rank) return undefined;
  const listedFirst = best.listedAt === step.index - 1 && peg.listedAt === best.listedAt && best.place < peg.place;
  return (!best.hidden && isSurelyAhead(best, peg)) || listedFirst ? best : undefined;
}

function isSoundPostOnly(event: OrderEvent, step: Step): boolean {
  if (!event.postOnly || (event.kind ?? "limit") !== "limit" || event.retailProgram || step.order(event.id))
    return false;
  if (event.stopPrice !== undefined || hasSizeCondition(event) || hasReport(step, "rejected", event.id)) return false;
  return !step.timed && flawIn(event, 100) === undefined && !isUnusual(event);
}

/** EDGA 11.21(c)(2). Whether Post Only takes depends on fees, so a trade that it took is never held against it. */
export const marketPegSwap: Property = property({
  clause: "pilot.market-peg-swap",
  title: "A market peg takes the Post Only order that locks it, unless another order is ahead",
  on: "event",
  judge(event, step) {
    if (event.type !== "order" || !isSoundPostOnly(event, step)) return undefined;
    const { id, price = 0 } = event;
    const market = step.market(event.symbol);
    if (!market?.calm || (market.group !== "G1" && market.group !== "G2") || !isClear(market.nbbo)) return undefined;
    const side = market.of(opposite(sideOf(event.side)));
    const rank = rankOf(side.side, price);
    if (price < DOLLAR || price % NICKEL !== 0 || rank <= side.away || rank + side.far.away > 0) return undefined;
    const { pegs, rivals } = restingAt(side, rank);
    const [peg] = pegs;
    const [trade] = step.trades;
    if (!peg || trade?.taker === id) return undefined;
    const swapped = pegs.find((one) => trade?.maker === id && trade.taker === one.id && trade.price === price);
    const ahead = aheadOf(swapped ?? peg, rank, step);
    if (ahead && swapped) {
      return {
        expected: `${swapped.id} does not take ${id}, as ${ahead.id} is ahead of it`,
        actual: "it does",
        deed: "let a Market Peg take a Post Only order, though another order was ahead of the peg",
        order: swapped,
      };
    }
    if (ahead || swapped) return "held";
    // An order that already stood against the peg shows that the two sides can rest locked for another reason.
    const lockedBefore = (side.far.bestPlain()?.limit ?? -Infinity) >= -rank;
    if (rivals || lockedBefore || trade || sharesRemoved(step, "cancelled", id) > 0) return undefined;
    return {
      expected: `${peg.id} takes ${id} at ${show(price)}`,
      actual: "they do not trade",
      deed: "did not let a Market Peg take the Post Only order that locked it",
      order: peg,
    };
  },
});
