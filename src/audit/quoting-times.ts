import { Exchange } from "../../oracles/engine/exchange.js";
import type { Obligation } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Time } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { QuotingTime } from "../../reports/model.js";

interface Row extends QuotingTime {
  readonly durationNs: { met: number; breached: number; suspended: number };
  readonly breaches: { from: Time; to: Time }[];
}

/** Past these, further rows are left out, and further breaches are counted in the durations alone. */
const MOST_ROWS = 5_000;
const MOST_BREACHES = 200;

/** Adds up how long each firm met, breached and was excused its duty, as the reference judges it. */
export class QuotingTimes {
  readonly rows = new Map<string, Row>();
  private readonly standing = new Map<string, { report: Obligation; since: Time }>();
  private session: { exchange: Exchange; timers: Time[] } | undefined;

  get isFollowing(): boolean {
    return this.session !== undefined;
  }

  begin(rulebook: Rulebook, start: Start): void {
    const exchange = new Exchange(rulebook, start);
    this.session = { exchange, timers: rulebook.rules.timers(exchange.venue).toSorted((a, b) => a - b) };
  }

  /** A status that a timer changes is reported only at the next event, so each timer gets an event of its own. */
  follow(event: Event): void {
    if (!this.session) return;
    const { exchange, timers } = this.session;
    const due = timers.splice(0, timers.findLastIndex((time) => time <= event.time) + 1);
    for (const each of [...due.map((time): Event => ({ type: "clock", time })), { ...event, book: false }]) {
      for (const report of exchange.apply(each).reports) {
        if (report.type !== "obligation") continue;
        const key = JSON.stringify([exchange.venue.date, report.firm, report.symbol, report.side]);
        this.close(key, each.time);
        this.standing.set(key, { report, since: each.time });
      }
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
    if (!open || open.report.status === "off" || (!this.rows.has(key) && this.rows.size === MOST_ROWS)) return;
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
    if (status === "breached" && to > open.since && row.breaches.length < MOST_BREACHES)
      row.breaches.push({ from: open.since, to });
  }
}
