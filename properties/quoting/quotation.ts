import type { ObservedOrder } from "../evidence/order.js";
import { type Bands, bandsFor, type Percent, referenceFor, saleFor } from "../evidence/percentages.js";
import { EMPTY, hull, NONE, type Range, type Rank } from "../evidence/ranks.js";

const isEmpty = (range: Range): boolean => range.low > range.high;

/** Whether one order is close enough to count toward a quoting obligation: EDGX 11.20(d)(2)(A) and (B). */
export class Quotation {
  /** Under every reading, and under some reading. */
  surely = false;
  possibly = false;
  /** It may have been within the Designated Percentage at some time. */
  wasClose = false;
  /** It entered in this event. */
  entering = false;
  /** What it was last measured from and by. */
  reference: Range = EMPTY;
  fromSale = false;
  bands: Bands | undefined = undefined;
  private limit: Rank | undefined = undefined;
  private shown: Rank = NONE;

  constructor(readonly order: ObservedOrder) {}

  betters(other: Quotation | undefined): boolean {
    return !other || this.order.shown.high > other.order.shown.high;
  }

  /** `boundAllAlong`: the duty bound the firm both before and after this event. `lost`: events were skipped. */
  review(index: number, boundAllAlong: boolean, binding: boolean, lost: boolean): void {
    const { order } = this;
    const { market, bookSide } = order;
    const fresh = this.limit === undefined;
    const moved = this.shown !== order.shown.high;
    const lastReference = this.reference;
    this.entering = fresh || this.limit !== order.limit;
    this.limit = order.limit;
    this.shown = order.shown.high;

    // A new order that changes nothing else cannot be its own reference, or the last sale would never apply.
    const alone = fresh && order.kind === "limit" && order.filled === 0 && order.terms.stopPrice === undefined;
    const best = alone && bookSide.allPlain ? market.before[order.side] : market.nbbo[order.side];
    const passed = alone && bookSide.allPlain ? best : market.during[order.side];
    this.reference = referenceFor(bookSide, best);
    this.fromSale = best.high === NONE;
    this.bands = bandsFor(market, this.reference, market.hours.now);
    const references = hull(referenceFor(bookSide, passed), this.entering ? EMPTY : lastReference);
    const bands = bandsFor(market, references, this.entering ? market.hours.now : market.hours.before);
    if (!bands || !this.bands || order.doubtful || order.unseenPeg || lost) {
      this.surely = false;
      this.possibly = this.wasClose = true;
      return;
    }

    // An order that was there before the duty bound may be taken as it stands.
    const unbound = !binding || (!boundAllAlong && !this.entering);
    const close = this.mayBeWithin(references, bands.wide.designated, passed);
    this.wasClose = (this.wasClose && !this.entering) || close || unbound;
    // Whether the clock alone can disqualify is a reading: the text speaks of the reference moving away.
    const stays = this.possibly && !this.entering && !moved && this.reference.low <= lastReference.low;
    this.possibly = stays || (this.wasClose && this.mayBeWithin(this.reference, this.bands.wide.limit, best));

    const retested = this.entering || moved || !boundAllAlong || order.replacedAt === index;
    const percent = retested ? bands.narrow.designated : bands.narrow.limit;
    const identified = order.terms.obligation === true;
    const within = identified && (this.surely || this.entering) && this.isWithin(references, percent, passed);
    // A mispriced peg may have moved the engine's NBB, which is no fault of its monitor.
    this.surely = within && !bookSide.holdsUnseenPeg;
  }

  private mayBeWithin(reference: Range, percent: Percent, best: Range): boolean {
    const { order } = this;
    if (isEmpty(reference) || (best.low === NONE && !order.market.surelySold)) return true;
    // An engine may measure a slid order by its ranked price.
    const price = order.kind === "limit" ? Math.max(order.shown.high, order.ranked.high) : order.shown.high;
    return price >= percent.edge(reference.low);
  }

  private isWithin(references: Range, percent: Percent, best: Range): boolean {
    const { shown, bookSide, market } = this.order;
    if (best.low === NONE && !market.surelySold) return false;
    // An engine may leave the order out of its own reference for good.
    const setsBest = bookSide.away === NONE && shown.high >= best.low;
    const reference = setsBest ? hull(references, saleFor(bookSide)) : references;
    // "Away from" may be read to bound a bid far above its reference too.
    const slack = reference.low - percent.edge(reference.low);
    return shown.low >= percent.edge(reference.high) && shown.high <= reference.low + slack;
  }
}
