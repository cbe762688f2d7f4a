import type { Event, Start } from "../../oracles/market/events.js";
import { featuresOf } from "../../oracles/market/terms.js";
import { suspect } from "../../properties/blame/blame.js";
import { explainingSetting } from "../../properties/blame/counterfactuals.js";
import { symptomOf } from "../../properties/blame/trial.js";
import { counts } from "../../properties/campaign/explore.js";
import { specimenOf } from "../../properties/campaign/specimen.js";
import type { Hello } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import { clauseResults, type RulebookOutcome } from "../run/outcome.js";
import type { Kept } from "../run/station.js";
import { tell } from "../run/told.js";
import type { TraceItem } from "../trace.js";
import { Lane, type Step } from "./lane.js";
import { QuotingTimes } from "./quoting-times.js";

/** Without the away quotes, only these can be judged: any other answer may be right for a quote that is unseen. */
const QUOTE_FREE = ["book.limit-price", "book.quantity", "book.cancel"];
const MOST_SPECIMENS = 40;

/** Audits all of a trace's sessions under one rulebook. */
export class Auditor {
  readonly times = new QuotingTimes();
  /** The features that the trace has used. */
  readonly used = new Set<string>();
  private readonly hits = new Map<string, number>();
  private readonly specimens = new Map<string, Kept>();
  private readonly lanes = new Map<string, Lane>();
  private readonly laneOfOrder = new Map<string, Lane>();
  private start: Start | undefined;
  private sessions = 0;
  private events = 0;
  private readonly isBlind: boolean;
  /** With the comparison off, if the log is blind. */
  private readonly judging: Scope;

  /** A plain log has orders and answers alone: no market data, and no word from the engine of what it can do. */
  constructor(
    private readonly scope: Scope,
    private readonly isPlain: boolean,
  ) {
    this.isBlind = isPlain && scope.rulebook.clauses.has("nms.close");
    this.judging = this.isBlind ? { ...scope, basis: "filed" } : scope;
  }

  async take(item: TraceItem): Promise<void> {
    if (item.type === "start") {
      this.endSession();
      this.sessions++;
      this.start = { ...item.start, settings: { ...this.scope.hello.settings, ...item.start.settings } };
      if (!this.isPlain) this.lanes.set("", new Lane(this.judging, this.start));
    } else if (item.type === "security") {
      const security = this.scope.securities?.find(({ symbol }) => symbol === item.security.symbol) ?? item.security;
      this.lanes.set(security.symbol, new Lane(this.judging, { ...(this.start as Start), securities: [security] }));
    } else {
      this.events++;
      const lane = this.laneFor(item.event);
      if (lane) await this.follow(lane, item);
    }
  }

  /** `hello` is what the engine is taken to have declared, now that the whole trace is known. */
  finish(hello: Hello): RulebookOutcome {
    this.endSession();
    const hits = new Map([...this.hits].filter(([clause]) => !this.isBlind || QUOTE_FREE.includes(clause)));
    // The relations need a second session played for the purpose, which no trace has.
    const clauses = clauseResults({ ...this.scope, hello }, hits).filter(({ id }) => !id.startsWith("engine."));
    const { sessions, events } = this;
    return {
      id: this.scope.rulebook.id,
      sessions,
      events,
      gaveUp: false,
      clauses,
      specimens: [...this.specimens.values()],
    };
  }

  private laneFor(event: Event): Lane | undefined {
    if (!this.isPlain) return this.lanes.get("");
    if (event.type === "order") {
      for (const feature of featuresOf(event)) this.used.add(feature);
      return this.lanes.get(event.symbol);
    }
    if (event.type === "replace") this.used.add("replace");
    return ("id" in event && this.laneOfOrder.get(event.id)) || this.lanes.values().next().value;
  }

  private async follow(lane: Lane, step: Step): Promise<void> {
    const { event, answer } = step;
    if (event.type === "firm" && !this.times.isFollowing) {
      this.times.begin(this.scope.rulebook, lane.start);
      for (const earlier of lane.history) this.times.follow(earlier.event);
    }
    this.times.follow(event);
    if (this.isPlain) this.route(lane, step);
    const found = lane.follow({ event, answer, line: step.line });
    if (!found) return;
    const breaches = found.failure.breaches.filter(({ clause }) => !this.isBlind || QUOTE_FREE.includes(clause));
    const failure = { ...found.failure, breaches };
    const signature = `${symptomOf(failure)} ${breaches[0]?.clause} ${event.type} ${found.expected.notes.at(-1)?.clause}`;
    if (!counts(this.scope, failure) || this.specimens.has(signature) || this.specimens.size === MOST_SPECIMENS) return;
    const { trial, lines } = await lane.excerpt(failure, found.expected);
    const blamed = { clause: suspect(trial, this.scope), setting: explainingSetting(trial, this.scope) };
    const told = tell(this.scope, specimenOf(trial, blamed, this.scope), this.sessions - 1);
    const sessions = told.finding.sessions.map(({ start, steps }) => ({
      start,
      steps: steps.map((each, index) => ({ ...each, line: lines[index] })),
    }));
    const lead = { signature, index: this.sessions - 1, length: lines.length };
    this.specimens.set(signature, { ...told, finding: { ...told.finding, sessions }, lead });
  }

  /** Remembers an order's security. One that is finished may be forgotten, since every lane rejects a request for it. */
  private route(lane: Lane, { event, answer }: Step): void {
    if (event.type === "order") this.laneOfOrder.set(event.id, lane);
    for (const report of answer.reports) if (report.type === "cancelled") this.laneOfOrder.delete(report.id);
  }

  private endSession(): void {
    for (const lane of this.lanes.values()) lane.judge.hits.addTo(this.hits);
    this.lanes.clear();
    this.laneOfOrder.clear();
    this.times.end();
  }
}
