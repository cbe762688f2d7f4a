import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import type { Trial } from "../../properties/blame/trial.js";
import { compare } from "../../properties/judge/compare.js";
import { isOfDepth } from "../../properties/judge/compare-depth.js";
import { type Expected, expectedFor } from "../../properties/judge/expected.js";
import { breachesOf, type Failure, symbolsIn } from "../../properties/judge/judge.js";
import { isOwed } from "../../properties/judge/tolerances.js";
import type { Scope } from "../../properties/scope.js";
import { shrink } from "../../properties/shrink/shrink.js";
import type { Place, Step } from "../trace.js";
import { depthWithin, ordersBehindDepth } from "./depth.js";
import { addFills, type History, subjectOf } from "./history.js";
import { ordersIn, ordersNamed } from "./steps.js";

/** A failure in a trace, with the steps before it. */
export interface Sighting {
  readonly scope: Scope;
  readonly start: Start;
  readonly history: History;
  readonly step: Step;
  readonly failure: Failure;
  /** The reference's answer, which is sure only where the failure has differences. */
  readonly due: Expected;
}

export interface Excerpt {
  readonly trial: Trial;
  readonly places: readonly Place[];
  /** Some order's size is less than in the trace, by what it traded with orders that are left out. */
  readonly isResized: boolean;
  /** The earlier steps at which the engine's answer is not the reference's. Infinity if the failure does not show. */
  readonly flaws: number;
}

/** How many events the search for one case may play. */
const BUDGET = 20_000;
/** A history up to this long is worth shrinking whole before any size is changed. */
const SHORT = 150;
/** Of the steps that touched an involved order, so many of the latest always stay. */
const MOST_NEEDED = 12;

const isStatus = (name: string) => /^(obligation$|standing$|quoting\.|registration\.|lot\.)/.test(name);

const isAboutDepth = ({ differences, breaches }: Failure) =>
  isOfDepth(differences[0]?.symptom) || breaches.some(({ clause }) => clause === "book.depth");

/**
 * Cuts a failure's history down to a case. There is no engine to try shorter cases on, so its recorded answers stand
 * in: a step may go only if the others' answers stay the reference's, and the last still fails in the same way.
 */
export async function excerptOf(sighting: Sighting): Promise<Excerpt> {
  const cutter = new Cutter(sighting);
  const { steps } = sighting.history;
  const own = cutter.stepsOf(cutter.involved);
  const near = cutter.stepsOf(cutter.withCounterparties(cutter.involved));
  const wider = cutter.stepsOf(cutter.withCounterparties(cutter.withCounterparties(cutter.involved)));
  const openings: [readonly Step[], resize: boolean][] = [
    [near, false],
    [wider, false],
    [steps.length <= SHORT ? steps : own, false],
    [near, true],
    [own, true],
    [steps, false],
    [steps, true],
  ];
  let best = { steps: near, resize: false, excerpt: cutter.cut(near, false) };
  for (const [opening, resize] of openings.slice(1)) {
    if (best.excerpt.flaws === 0) break;
    if (opening.length > BUDGET / 4) continue;
    const excerpt = cutter.cut(opening, resize);
    if (excerpt.flaws < best.excerpt.flaws) best = { steps: opening, resize, excerpt };
  }
  return Number.isFinite(best.excerpt.flaws) ? cutter.shorten(best.steps, best.resize, best.excerpt) : best.excerpt;
}

class Cutter {
  readonly involved: ReadonlySet<string>;
  private readonly scope: Scope;
  private readonly fills: Map<string, number>;
  private readonly entered: ReadonlySet<string>;
  /** The symbols and firms of the involved orders and of the failing event. */
  private readonly subjects: ReadonlySet<string | undefined>;

  constructor(private readonly sighting: Sighting) {
    const { scope, step, due, failure, history } = sighting;
    const trades = [step.answer, due.answer].map(({ reports }) => ({
      reports: reports.filter(({ type }) => type === "trade"),
    }));
    const differing = failure.differences.slice(0, 3).flatMap(({ orders }) => orders.slice(0, 4));
    const behindDepth = isAboutDepth(failure) ? ordersBehindDepth(history.steps, step, due.answer) : [];
    this.involved = new Set([...ordersNamed(step.event, ...trades), ...differing, ...behindDepth]);
    // Statuses are sent on a change, so they would tie every step to the last. They stay only if they are at issue.
    const names = [
      ...failure.differences.map(({ symptom }) => symptom),
      ...failure.breaches.map(({ clause }) => clause),
    ];
    const features = scope.hello.features.filter((each) => each !== "quoting" && each !== "registration");
    this.scope = names.some(isStatus) ? scope : { ...scope, hello: { ...scope.hello, features } };
    this.fills = new Map(history.forgottenFills);
    for (const each of history.steps) addFills(this.fills, each, () => true);
    this.entered = enteredIn(history.steps);
    const entries = history.steps.filter(({ event }) => "id" in event && this.involved.has(event.id));
    const about = [...entries, step].map(({ event }) => event as { symbol?: string; firm?: string });
    this.subjects = new Set(about.flatMap(({ symbol, firm }) => [symbol, firm]));
  }

  /** The steps that name these orders, and those that name none. */
  stepsOf(orders: ReadonlySet<string>): readonly Step[] {
    return this.sighting.history.steps.filter(({ event }) => !("id" in event) || orders.has(event.id));
  }

  withCounterparties(orders: ReadonlySet<string>): Set<string> {
    const pairs = this.sighting.history.steps.flatMap(({ answer }) => answer.reports.map(ordersIn));
    return new Set([...orders, ...pairs.filter((pair) => pair.some((id) => orders.has(id))).flat()]);
  }

  /** Whether a step tells of the market in which the failure is, or of its firm. */
  private isNewsOfIt({ event }: Step): boolean {
    if (event.type === "restart") return true;
    if (event.type === "firm") return this.subjects.has(event.firm);
    return !("id" in event) && "symbol" in event && this.subjects.has(event.symbol);
  }

  /**
   * Whatever touched an involved order stays, as do the latest restart and market data of each type: the reference may
   * not need them, but the fault may.
   */
  async shorten(steps: readonly Step[], resize: boolean, excerpt: Excerpt): Promise<Excerpt> {
    const { start } = this.sighting;
    const stepOf = new Map(steps.map((step) => [step.event, step]));
    const touches = ({ event, answer }: Step) => [...ordersNamed(event, answer)].some((id) => this.involved.has(id));
    const news = new Map(steps.filter((step) => this.isNewsOfIt(step)).map((step) => [subjectOf(step.event), step]));
    const needed = new Set([...steps.filter(touches).slice(-MOST_NEEDED), ...news.values()]);
    const failing = (kept: readonly Step[], cut: Excerpt) => ({
      session: { start, events: kept.map(({ event }) => event) },
      cut,
    });
    let { flaws } = excerpt;
    const attempt = async ({ events }: { events: readonly Event[] }) => {
      const left = events.map((event) => stepOf.get(event) as Step);
      const entered = enteredIn(left);
      const kept = left.filter(({ event }) => !("id" in event) || entered.has(event.id) || !this.entered.has(event.id));
      if (kept.filter((step) => needed.has(step)).length < needed.size) return undefined;
      const cut = this.cut(kept, resize);
      if (cut.flaws > flaws) return undefined;
      flaws = cut.flaws;
      return failing(kept, cut);
    };
    return (await shrink(this.scope, failing(steps, excerpt), attempt, { removalsOnly: true, events: BUDGET })).cut;
  }

  /** Some earlier steps and the failing one as a session of their own, judged afresh. */
  cut(earlier: readonly Step[], resize: boolean): Excerpt {
    const { scope } = this;
    const { start, step, failure, due } = this.sighting;
    const steps = [...earlier, step];
    const orders = new Set([...this.involved, ...steps.flatMap(({ event }) => ("id" in event ? event.id : []))]);
    const isShown = (report: Report) =>
      isOwed(report, scope.hello.features) && ordersIn(report).every((id) => orders.has(id));
    const shown = ({ reports, book }: Answer): Answer => ({
      reports: reports.filter(isShown),
      ...(book && { book: book.filter(({ id }) => orders.has(id)) }),
    });
    const answers = steps.map(({ answer }) => shown(answer));
    const events = resize ? this.resized(steps, answers) : steps.map(({ event }) => event);
    const session = { start: forEvents(start, events), events };
    const expected = expectedFor(scope.rulebook, session);
    const last = earlier.length;
    if (isAboutDepth(failure)) {
      const depth = depthWithin(step.answer, due.answer, expected[last]?.answer.depth ?? []);
      answers[last] = { ...shown(step.answer), depth };
    }
    const symbolOf = symbolsIn(session);
    const differencesAt = (index: number, answer = answers[index] as Answer) =>
      compare(events[index] as Event, (expected[index] as Expected).answer, answer, scope, symbolOf);

    const differences = failure.differences.length > 0 ? differencesAt(last) : [];
    const breaches = breachesOf(scope.rulebook, session, answers, scope.hello.features).filter(
      ({ index, clause }) => index === last && failure.breaches.some((breach) => breach.clause === clause),
    );
    const isAlike =
      differences[0]?.symptom === failure.differences[0]?.symptom &&
      (differences.length === 0 ||
        (differencesAt(last, shown(due.answer)).length === 0 && hasSameReasons(due, expected[last] as Expected))) &&
      failure.breaches.slice(0, 1).every(({ clause }) => breaches.some((breach) => breach.clause === clause));
    return {
      trial: {
        session,
        expected,
        answers,
        failure: { ...(isAlike ? { differences, breaches } : failure), index: last },
      },
      places: steps,
      isResized: events.some((event, index) => event !== steps[index]?.event),
      flaws: isAlike ? earlier.filter((_, index) => differencesAt(index).length > 0).length : Number.POSITIVE_INFINITY,
    };
  }

  /** The events, with each order's size less the shares that it traded outside these answers. */
  private resized(steps: readonly Step[], answers: readonly Answer[]): Event[] {
    const within = new Map<string, number>();
    for (const answer of answers.slice(0, -1)) addFills(within, { answer }, () => true);
    return steps.map(({ event }) => {
      if (!("qty" in event) || event.qty === undefined) return event;
      const outside = (this.fills.get(event.id) ?? 0) - (within.get(event.id) ?? 0);
      return outside > 0 ? { ...event, qty: Math.max(1, event.qty - outside) } : event;
    });
  }
}

/** An order that is rejected for another reason, say for want of a quote, no longer shows the fault. */
function hasSameReasons(...both: [Expected, Expected]): boolean {
  const [a, b] = both.map(({ notes }) => {
    const own = notes.filter(({ clause, latent }) => !latent && !/^(book|quoting)\./.test(clause));
    return String([...new Set(own.map(({ clause }) => clause))].sort());
  });
  return a === b;
}

const enteredIn = (steps: readonly Step[]) =>
  new Set(steps.flatMap(({ event }) => (event.type === "order" ? event.id : [])));

/** A start with only the securities that some events name. */
function forEvents(start: Start, events: readonly Event[]): Start {
  if (start.securities.length === 1) return start;
  const named = new Set(
    events.flatMap((event) => (event.type === "firm" ? event.symbols : "symbol" in event ? (event.symbol ?? []) : [])),
  );
  const securities = start.securities.filter(({ symbol }) => named.has(symbol));
  return { ...start, securities: securities.length > 0 ? securities : start.securities.slice(0, 1) };
}
