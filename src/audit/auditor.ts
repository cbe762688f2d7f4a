import type { Security, Start } from "../../oracles/market/events.js";
import { featuresOf, VOCABULARY } from "../../oracles/vocabulary.js";
import type { Hello } from "../../properties/engine.js";
import { propertiesOf } from "../../properties/judge/in-force.js";
import { RELATIONS } from "../../properties/judge/relations.js";
import type { Scope } from "../../properties/scope.js";
import type { ClauseResult } from "../../reports/model.js";
import type { Omissions } from "../fix/log/omissions.js";
import { clauseResults, type RulebookOutcome } from "../run/outcome.js";
import type { Step } from "../trace.js";
import { UsedIds } from "../used-ids.js";
import { Findings } from "./findings.js";
import { type Judging, Lane } from "./lane.js";
import { asDayOrder } from "./steps.js";

/** Without the away quotes, only these can be judged: any other answer may be right for a quote that is unseen. */
const QUOTE_FREE = ["book.limit-price", "book.quantity", "book.cancel", "book.ioc", "book.market"];
/** The features that only let an engine be told of a security's state, such as `halts`. Such an event is proof of one. */
const MARKET_STATES = [...VOCABULARY.events.values()]
  .flatMap(({ sentWith = [] }) => sentWith)
  .filter((feature) => !["quoting", "registration", "restart"].includes(feature));
/** No order asks for these. They show only with market data, so a log without any says nothing of them. */
const MARKET_FEATURES = [...MARKET_STATES, "sliding", "quoting", "registration"];
const BLIND = "The log has no market data, and without it this cannot be judged.";

/** The latest steps that are kept in full: so many in a lane, and about so many in all. */
const RECENT = { least: 4, most: 1_000, inAll: 10_000 };

export interface Opening {
  readonly start: Start;
  readonly hello: Hello;
  /** Whether `hello` is the engine's own. If not, it is held only to what the trace shows it doing. */
  readonly isDeclared: boolean;
  /** For a plain log, where to note the events that are not judged. */
  readonly omissions?: Omissions;
}

/** Audits all of a trace's sessions under one rulebook. */
export class Auditor {
  sessions = 0;
  uncompared = 0;
  private events = 0;
  private readonly features = new Set<string>();
  private readonly hits = new Map<string, number>();
  private readonly findings: Findings;
  private readonly properties;
  private hello: Hello | undefined;
  private isAllBlind = true;
  private session: (Opening & Judging) | undefined;
  /** By symbol for a plain log, whose securities have nothing in common and come as it goes. */
  private readonly lanes = new Map<string, Lane>();

  constructor(
    private readonly scope: Omit<Scope, "hello">,
    namesFiles: boolean,
  ) {
    this.findings = new Findings(namesFiles);
    const all = propertiesOf(scope.rulebook);
    this.properties = { all, quoteFree: all.filter(({ clause }) => QUOTE_FREE.includes(clause)) };
  }

  begin(opening: Opening): void {
    const { start, hello, isDeclared, omissions } = opening;
    const isPlain = omissions !== undefined;
    const isBlind = isPlain && this.scope.rulebook.clauses.has("nms.close");
    const properties = isBlind ? this.properties.quoteFree : this.properties.all;
    this.session = {
      ...opening,
      scope: { ...this.scope, hello },
      properties,
      isPlain,
      isBlind,
      usedIds: new UsedIds(),
    };
    this.sessions++;
    this.hello ??= hello;
    this.isAllBlind &&= isBlind;
    for (const feature of isDeclared ? hello.features : isBlind ? MARKET_FEATURES : []) this.features.add(feature);
    if (!isPlain) this.lanes.set("", new Lane(this.session, start));
  }

  list(security: Security): void {
    const session = this.session as Opening & Judging;
    const known = this.scope.securities?.find(({ symbol }) => symbol === security.symbol);
    this.lanes.set(security.symbol, new Lane(session, { ...session.start, securities: [known ?? security] }));
  }

  /** Gives a promise only if the step fails, and its case is being cut. That must settle before the next step. */
  take(logged: Step): Promise<void> | undefined {
    const step = this.session?.isPlain && !this.scope.rulebook.features.has("gtd") ? asDayOrder(logged) : logged;
    // Any lane will do for a request about an order that never was, since each rejects it.
    const lane = step.symbol === undefined ? this.lanes.values().next().value : this.lanes.get(step.symbol);
    this.events++;
    if (!lane) return undefined;
    const { sighting, clauses } = lane.judge(step);
    if (clauses && !this.session?.isDeclared) this.noteFeatures(step, clauses);
    const recent = Math.max(RECENT.least, Math.min(RECENT.most, Math.floor(RECENT.inAll / this.lanes.size)));
    if (sighting) return this.findings.take(sighting, this.sessions - 1).then(() => lane.remember(step, recent));
    lane.remember(step, recent);
    return undefined;
  }

  end(): void {
    for (const lane of this.lanes.values()) {
      lane.hits.addTo(this.hits);
      this.uncompared += lane.uncompared;
    }
    this.lanes.clear();
  }

  /** Whether a plain log was accused under a rulebook that knows no away market. */
  get mayLackQuotes(): boolean {
    return this.session?.isPlain === true && !this.session.isBlind && this.findings.drafts().length > 0;
  }

  /** What the engine is taken to have declared, now that the whole trace is known. */
  get declared(): Hello {
    return { ...(this.hello as Hello), features: [...this.features] };
  }

  outcome(): RulebookOutcome {
    const explained = (clause: ClauseResult) =>
      this.isAllBlind && clause.status === "unexercised" && !QUOTE_FREE.includes(clause.id)
        ? { ...clause, reason: BLIND }
        : clause;
    // The relations need a second session played for the purpose, which a trace does not mark.
    const clauses = clauseResults({ ...this.scope, hello: this.declared }, this.hits)
      .filter(({ id }) => !RELATIONS.some((relation) => relation.id === id))
      .map(explained);
    // An engine that neither declares statuses nor ever sends one is not held to them.
    const isOwed = (clause: string, symptom: string) =>
      (this.features.has("quoting") || (!symptom.startsWith("obligation") && !clause.startsWith("quoting."))) &&
      (this.features.has("registration") || (!symptom.startsWith("standing") && !clause.startsWith("registration.")));
    const drafts = this.findings.drafts().filter(({ fingerprint }) => isOwed(fingerprint.clause, fingerprint.symptom));
    const { sessions, events } = this;
    return { id: this.scope.rulebook.id, sessions, events, gaveUp: false, clauses, drafts };
  }

  private noteFeatures({ event, answer }: Step, clauses: readonly string[]): void {
    const { features } = this;
    if (event.type === "order") for (const each of featuresOf(event)) if (each !== "quoting") features.add(each);
    if (event.type === "replace") features.add("replace");
    const [sentWith] = this.scope.rulebook.vocabulary.events.get(event.type)?.sentWith ?? [];
    if (sentWith !== undefined && MARKET_STATES.includes(sentWith)) features.add(sentWith);
    if (event.type === "restart") features.add("restart");
    if (answer.book) features.add("book");
    if (answer.depth) features.add("depth");
    if (clauses.includes("book.valid")) features.add("validation");
    if (clauses.includes("nms.slide")) features.add("sliding");
    if (clauses.some((clause) => clause.startsWith("replace."))) features.add("replace-terms");
    for (const { type } of answer.reports) {
      if (type === "obligation") features.add("quoting");
      else if (type === "standing") features.add("registration");
    }
  }
}
