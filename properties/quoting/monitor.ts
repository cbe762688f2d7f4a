import type { Obligation } from "../../oracles/market/answers.js";
import type { Event, FirmEvent } from "../../oracles/market/events.js";
import { Exact, isDecimal } from "../../oracles/market/price.js";
import type { ObservedSide } from "../evidence/book-side.js";
import { SEARCH_LIMIT } from "../evidence/ladder.js";
import type { ObservedMarket } from "../evidence/market.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { triggerBand } from "../evidence/percentages.js";
import { type Assessment, Duty } from "./duties.js";
import { Suspensions } from "./suspensions.js";

/** Undefined unless the record gives both figures. */
export function lacksCapital({ netCapital = "", requiredCapital = "" }: FirmEvent): boolean | undefined {
  return isDecimal(netCapital) && isDecimal(requiredCapital) ? new Exact(netCapital).lt(requiredCapital) : undefined;
}

export const lacksTrader = ({ traders }: FirmEvent): boolean | undefined => traders?.every((one) => one.suspended);

export const lacksClearing = ({ clearing }: FirmEvent): boolean | undefined => clearing && clearing === "none";

/** The market makers of a session, and what the engine has said of them. */
class Monitor {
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

/** Follows what suspends the obligations, and the obligations themselves where the engine reports them. */
export function watchDuties(observer: Observer): Watcher | undefined {
  for (const market of observer.markets.values()) {
    const { pauseTrigger } = market.security;
    market.triggerBand = pauseTrigger === undefined ? undefined : triggerBand(pauseTrigger);
    market.suspensions = new Suspensions();
    market.buy.duties = new Map();
    market.sell.duties = new Map();
  }
  const suspend = (event: Event) => {
    if (event.type !== "sale" && event.type !== "status" && event.type !== "excuse") return;
    const market = observer.market(event.symbol);
    if (!market?.national) return;
    if (event.type === "sale") market.suspensions.sale(event, market.state);
    else if (event.type === "status") market.suspensions.enter(event.state, market.state);
    else {
      market.suspensions.excuse(event);
      market.shake();
    }
  };
  if (!observer.features.has("quoting") || !observer.clauses.has("quoting.two-sided")) return { news: suspend };

  const monitor = new Monitor();
  const enlist = (order: ObservedOrder) => monitor.enlist(order);
  const lose = (order: ObservedOrder) => order.duty?.lose(order, observer.event.time);
  return {
    news(event) {
      suspend(event);
      if (event.type === "firm")
        monitor.register(
          event,
          event.symbols.flatMap((symbol) => observer.market(symbol) ?? []),
        );
    },
    replaced: enlist,
    posted: enlist,
    filled: lose,
    reduced: lose,
    removed: lose,
    moved({ duty }) {
      if (duty) duty.changed = true;
    },
    ended() {
      for (const report of observer.answer.reports) {
        const market = report.type === "obligation" && observer.market(report.symbol);
        if (market) monitor.report(report, market.of(report.side));
      }
      monitor.assess(observer.touched, observer.index, (duty) => observer.witness("duty", duty));
    },
  };
}
