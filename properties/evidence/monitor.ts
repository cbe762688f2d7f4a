import type { Ground, Obligation } from "../../oracles/market/answers.js";
import type { FirmEvent } from "../../oracles/market/events.js";
import { Exact, isDecimal } from "../../oracles/market/price.js";
import type { ObservedSide } from "./book-side.js";
import { type Assessment, Duty } from "./duties.js";
import { SEARCH_LIMIT } from "./ladder.js";
import type { ObservedMarket } from "./market.js";
import type { ObservedOrder } from "./order.js";

/** Undefined unless the record gives both figures. */
export function lacksCapital({ netCapital = "", requiredCapital = "" }: FirmEvent): boolean | undefined {
  return isDecimal(netCapital) && isDecimal(requiredCapital) ? new Exact(netCapital).lt(requiredCapital) : undefined;
}

export const lacksTrader = ({ traders }: FirmEvent): boolean | undefined => traders?.every((one) => one.suspended);

export const lacksClearing = ({ clearing }: FirmEvent): boolean | undefined => clearing && clearing === "none";

/** The market makers of a session, and what the engine has said of them. */
export class Monitor {
  readonly grounds = new Map<string, readonly Ground[]>();
  private readonly registrations = new Map<string, readonly Duty[]>();
  /** Duties to assess whatever their market does. */
  private readonly due = new Set<Duty>();

  register(record: FirmEvent, markets: readonly ObservedMarket[]): void {
    for (const duty of this.registrations.get(record.firm) ?? []) this.mark(duty).registered = false;
    const duties = markets.flatMap(({ buy, sell }) => [this.duty(record.firm, buy), this.duty(record.firm, sell)]);
    const impeached = !!(lacksCapital(record) || lacksTrader(record) || lacksClearing(record));
    for (const duty of duties) {
      duty.registered = true;
      duty.impeached = impeached;
    }
    this.registrations.set(record.firm, duties);
  }

  /** Counts an order toward its firm's duty if it may be identified as meeting it. */
  enlist(order: ObservedOrder): void {
    const { terms, asked } = order;
    if (!terms.obligation && !asked?.obligation && order.kind !== "mm-peg") return;
    if (asked?.firm !== undefined) this.duty(asked.firm, order.bookSide).add(order);
    if (terms.firm === undefined) return;
    order.duty = this.duty(terms.firm, order.bookSide);
    order.duty.add(order);
  }

  report({ firm, status }: Obligation, bookSide: ObservedSide): void {
    const duty = this.duty(firm, bookSide);
    duty.reported = status;
    duty.announced = true;
  }

  /** Assesses each duty that this event may have changed. */
  assess(touched: readonly ObservedMarket[], index: number, visit: (assessment: Assessment) => void): void {
    for (const market of touched) {
      for (const duty of market.buy.duties.values()) if (market.stirred || duty.changed) this.due.add(duty);
      for (const duty of market.sell.duties.values()) if (market.stirred || duty.changed) this.due.add(duty);
    }
    if (this.due.size === 0) return;
    for (const duty of this.due) {
      const { market, duties } = duty.bookSide;
      if (market.touchedAt !== index) market.begin(index);
      const assessment = duty.assess(index);
      if (assessment) visit(assessment);
      // A grace period runs out with the clock, and an order is measured afresh after the event that it entered in.
      if (!duty.loss && !entered(duty)) this.due.delete(duty);
      if (duty.idle) duties.delete(duty.firm);
    }
  }

  private duty(firm: string, bookSide: ObservedSide): Duty {
    let duty = bookSide.duties.get(firm);
    if (!duty) {
      duty = new Duty(firm, bookSide);
      bookSide.duties.set(firm, duty);
    }
    return this.mark(duty);
  }

  private mark(duty: Duty): Duty {
    this.due.add(duty);
    return duty;
  }
}

function entered({ quotations }: Duty): boolean {
  if (quotations.size > SEARCH_LIMIT) return false;
  for (const quotation of quotations.values()) if (quotation.entering) return true;
  return false;
}
