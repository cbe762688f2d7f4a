import { Exchange } from "../../oracles/engine/exchange.js";
import type { Obligation } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Time } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { QuotingTime } from "../../reports/model.js";
import type { Step } from "../trace.js";
import { UsedIds } from "../used-ids.js";

interface Row extends QuotingTime {
  readonly durationNs: { met: number; breached: number; suspended: number };
  readonly breaches: { from: Time; to: Time }[];
}

/** Past these, further rows are left out, and further breaches are counted in the durations alone. */
const MOST_ROWS = 5_000;
const MOST_BREACHES = 20_000;
/** How many events pass between two sweeps for the ids of finished orders. */
const SWEEP_EVERY = 20_000;

/** Adds up how long each firm met, breached and was excused its duty, as the reference judges it. */
export class QuotingTimes {
  readonly rows = new Map<string, Row>();
  private readonly standing = new Map<string, { report: Obligation; since: Time }>();
  isCutShort = false;
  private breaches = 0;
  private session: { exchange: Exchange; timers: Time[]; usedIds: UsedIds } | undefined;

  begin(rulebook: Rulebook, start: Start): void {
    if (!rulebook.features.has("quoting")) return;
    const exchange = new Exchange(rulebook, start);
    const timers = rulebook.rules.timers(exchange.venue).toSorted((a, b) => a - b);
    this.session = { exchange, timers, usedIds: new UsedIds() };
  }

  /** A status that a timer changes is reported only at the next event, so each timer gets an event of its own. */
  follow(step: Step): void {
    if (!this.session) return;
    const { event } = step;
    const { exchange, timers, usedIds } = this.session;
    if (exchange.venue.eventNumber % SWEEP_EVERY === SWEEP_EVERY - 1) usedIds.relieve(exchange.venue);
    usedIds.remind(exchange.venue, step);
    while ((timers[0] ?? Infinity) <= event.time) this.play(exchange, { type: "clock", time: timers.shift() as Time });
    this.play(exchange, event.book || event.depth ? Object.assign({}, event, { book: false, depth: false }) : event);
  }

  private play(exchange: Exchange, event: Event): void {
    for (const report of exchange.apply(event).reports) {
      if (report.type !== "obligation") continue;
      const key = JSON.stringify([exchange.venue.date, report.firm, report.symbol, report.side]);
      this.close(key, event.time);
      this.standing.set(key, { report, since: event.time });
    }
  }

  /** Nothing is known of the time after a session's last event. */
  end(): void {
    for (const key of this.standing.keys()) this.close(key, this.session?.exchange.venue.time ?? 0);
    this.standing.clear();
    this.session = undefined;
  }

  private close(key: string, to: Time): void {
    const open = this.standing.get(key);
    if (!open || open.report.status === "off") return;
    if (!this.rows.has(key) && this.rows.size === MOST_ROWS) {
      this.isCutShort = true;
      return;
    }
    const { firm, symbol, side, status } = open.report;
    const date = this.session?.exchange.venue.date ?? "";
    const row = this.rows.get(key) ?? {
      date,
      firm,
      symbol,
      side,
      durationNs: { met: 0, breached: 0, suspended: 0 },
      breaches: [],
    };
    this.rows.set(key, row);
    row.durationNs[status] += to - open.since;
    if (status !== "breached" || to === open.since) return;
    if (this.breaches++ < MOST_BREACHES) row.breaches.push({ from: open.since, to });
    else this.isCutShort = true;
  }
}
