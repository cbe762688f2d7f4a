import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Session, Start } from "../../oracles/market/events.js";
import { basisIn } from "../../oracles/rulebook.js";
import { knownChecks } from "../checks.js";
import type { Breach } from "../evidence/breach.js";
import { Examiner, type ExaminerContext } from "../evidence/examiner.js";
import { isOwnEngine } from "../reference-engine.js";
import { type CheckableRulebook, isOwnClause, type Scope } from "../scope.js";
import { during } from "../thrown.js";
import { compare } from "./compare.js";
import { isOfDepth } from "./compare-depth.js";
import type { Difference } from "./difference.js";
import type { Expected } from "./expected.js";
import { Hits } from "./hits.js";
import { propertiesOf } from "./in-force.js";
import type { SymbolOf } from "./tolerances.js";

/** What the two judges hold against one answer. */
export interface Failure {
  /** The event's place in its session. */
  readonly index: number;
  /** From the comparison. Empty once the engine's state has parted from the reference's. */
  readonly differences: readonly Difference[];
  readonly breaches: readonly Breach[];
}

/** Whether a run in this scope answers for a clause. */
export function covers({ rulebook, wanted, basis }: Scope, id: string): boolean {
  const clause = rulebook.clauses.get(id);
  if (basis === "filed" && (!clause || basisIn(rulebook, clause) !== "filed")) return false;
  return wanted?.(id) ?? true;
}

const contexts = new WeakMap<Scope, ExaminerContext>();

function contextOf(scope: Scope): ExaminerContext {
  let context = contexts.get(scope);
  if (!context) {
    const { rulebook, hello } = scope;
    context = {
      clauses: rulebook.clauses,
      features: new Set(hello.features),
      properties: propertiesOf(rulebook),
      defaultSettings: rulebook.vocabulary.defaultSettings,
      checks: knownChecks(rulebook),
    };
    contexts.set(scope, context);
  }
  return context;
}

/**
 * Follows one session with two independent judges. The properties hold the engine to its own answers, to the end.
 * The comparison holds it to the reference's, for as long as the two still have the same book.
 */
class Judge {
  readonly hits = new Hits();
  private readonly examiner: Examiner;
  private comparing: boolean;
  /** Statuses are sent only on a change, so after one wrong one the rest cannot be compared. */
  private readonly muted = new Set<string>();
  private index = -1;

  constructor(
    private readonly scope: Scope,
    start: Start,
    private readonly symbolOf: SymbolOf,
  ) {
    this.examiner = new Examiner(start, contextOf(scope));
    this.comparing = scope.basis !== "filed";
  }

  step(event: Event, expected: Expected, answer: Answer): Failure | undefined {
    this.index++;
    const { held, breaches } = this.examiner.examine(event, answer);
    let differences =
      this.comparing && answer !== expected.answer
        ? compare(event, expected.answer, answer, this.scope, this.symbolOf)
        : [];
    if (this.muted.size > 0) differences = differences.filter(({ symptom }) => !this.muted.has(symptom));
    if (differences.length === 0 && breaches.length === 0) {
      this.hits.add(held, this.comparing && this.muted.size === 0 ? this.evidenceIn(expected) : [], answer);
      return undefined;
    }
    for (const { symptom } of differences) {
      if (symptom === "obligation" || symptom === "standing") this.muted.add(symptom);
      else if (symptom !== "trade-price" && symptom !== "acknowledgement" && !isOfDepth(symptom))
        this.comparing = false;
    }
    return { index: this.index, differences, breaches };
  }

  /** That a rulebook agrees with itself shows nothing of the clauses that it has written. */
  private evidenceIn({ notes }: Expected): Expected["notes"] {
    return isOwnEngine(this.scope) ? notes.filter(({ clause }) => !isOwnClause(this.scope.rulebook, clause)) : notes;
  }
}

/** Finds an order's symbol, which matters only in the rare answer that needs a second look. */
export function symbolsIn({ events }: Session): SymbolOf {
  let symbols: Map<string, string> | undefined;
  return (id) => {
    symbols ??= new Map(
      events.toReversed().flatMap((event) => (event.type === "order" ? [[event.id, event.symbol]] : [])),
    );
    return symbols.get(id);
  };
}

/** Judges as many of a session's events as were answered. */
export function judgeSession(
  scope: Scope,
  session: Session,
  expected: readonly Expected[],
  answers: readonly Answer[],
): { failures: Failure[]; hits: Hits } {
  const judge = new Judge(scope, session.start, symbolsIn(session));
  const failures: Failure[] = [];
  during(scope.rulebook, session, () => {
    answers.forEach((answer, index) => {
      const failure = judge.step(session.events[index] as Event, expected[index] as Expected, answer);
      if (failure) failures.push(failure);
    });
  });
  return { failures, hits: judge.hits };
}

/** What the properties hold against an engine's answers to a session, with no comparison. `index` is the event's. */
export function breachesOf(
  rulebook: CheckableRulebook,
  { start, events }: Session,
  answers: readonly Answer[],
  features: Iterable<string> = rulebook.features,
): (Breach & { readonly index: number })[] {
  const context = {
    clauses: rulebook.clauses,
    features: new Set(features),
    properties: propertiesOf(rulebook),
    defaultSettings: rulebook.vocabulary.defaultSettings,
    checks: knownChecks(rulebook),
  };
  const examiner = new Examiner(start, context);
  return answers.flatMap((answer, index) =>
    examiner.examine(events[index] as Event, answer).breaches.map((breach) => ({ ...breach, index })),
  );
}
