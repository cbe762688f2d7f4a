import { Exchange } from "../../oracles/engine/exchange.js";
import type { Answer } from "../../oracles/market/answers.js";
import { type Event, type Session, VIEWS } from "../../oracles/market/events.js";
import { Exact, isDecimal } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { declaredAs } from "../../oracles/rulebooks.js";
import { blame } from "../blame/blame.js";
import { cutAt, type Trial } from "../blame/trial.js";
import type { Case, CaseSession } from "../case.js";
import type { Engine, Transcript } from "../engine.js";
import { adapted, obstacle, withViewsOf } from "../generators/sendable.js";
import { checkExpectation } from "../judge/expectation.js";
import { type Expected, expectedFor, expectedOf } from "../judge/expected.js";
import { type Failure, judgeSession, symbolsIn } from "../judge/judge.js";
import { RELATIONS } from "../judge/relations.js";
import { missingFor, type Scope } from "../scope.js";
import { isSettable, settableOf } from "../settable.js";
import { omit } from "../shrink/edits.js";
import { breakdownCounterexample, type Counterexample, counterexampleOf } from "./counterexample.js";
import { withoutSettings } from "./steering.js";

export type Replayed =
  | { readonly status: "passed" }
  | { readonly status: "skipped"; readonly reason: string }
  | {
      readonly status: "failed";
      readonly counterexample: Counterexample;
      readonly scope: Scope;
      readonly line?: number;
    };

const isSameValue = (a: string, b: string) => a === b || (isDecimal(a) && isDecimal(b) && new Exact(a).eq(b));

/** A session as this engine may be sent it, or else what the engine lacks. */
function fitted({ start, steps }: CaseSession, scope: Scope, assumes: readonly string[]): Session | string {
  const { features, settings } = scope.hello;
  const own = { ...scope.rulebook.vocabulary.defaultSettings, ...settings };
  const stored = Object.entries(start.settings ?? {});
  const pinned = stored.find(
    ([name, value]) =>
      !assumes.includes(name) && !isSettable(name, scope.hello) && !isSameValue(own[name as keyof Settings], value),
  );
  if (pinned) return `the setting ${pinned.join("=")}`;
  const assumed = Object.fromEntries(stored.filter(([name]) => assumes.includes(name)));
  const merged = { ...settings, ...settableOf(start.settings, scope.hello), ...assumed };
  const rulebook = declaredAs(scope.rulebook, scope.hello.rulebooks) ?? start.rulebook;
  const opening = { ...omit(start, "settings"), rulebook, ...(Object.keys(merged).length > 0 && { settings: merged }) };
  const exchange = new Exchange(scope.rulebook, opening);
  const events: Event[] = [];
  const added = new Set<string>();
  for (const { event: written, expect } of steps) {
    const event = withViewsOf(scope.hello, written);
    const lack = obstacle(event, exchange, scope);
    if (lack) return lack;
    // An order is sent with a further term where the engine lacks a feature, and the case may turn on that very feature.
    const still = adapted(event, scope);
    for (const [name, value] of still === event ? [] : Object.entries(still)) {
      if (value !== event[name as keyof Event]) added.add(name);
    }
    const placed = expectedOf(exchange, event).notes.filter(({ latent }) => latent);
    const term = [...added]
      .map((name) => scope.rulebook.vocabulary.terms.get(name))
      .find((each) => placed.some(({ clause }) => each?.clauses?.includes(clause)));
    if (term?.feature)
      return `the feature ${typeof term.feature === "string" ? term.feature : Object.values(term.feature)}`;
    const types = [...(expect?.reports ?? []), ...(expect?.absent ?? [])].map(({ type }) => type);
    if (types.includes("obligation") && !features.includes("quoting")) return "the feature quoting";
    if (types.includes("standing") && !features.includes("registration")) return "the feature registration";
    events.push(still);
  }
  return { start: opening, events };
}

/** Whether any `expect` of a case can be judged for this engine. */
const expectsAnything = ({ sessions }: Case, features: readonly string[]) =>
  sessions.some(({ steps }) =>
    steps.some(({ expect }) => {
      if (!expect || expect.trades || expect.reports || expect.absent) return expect;
      return (
        (expect.depth && features.includes("depth")) ||
        ((expect.book || expect.queues || !expect.depth) && features.includes("book"))
      );
    }),
  );

/** The first step that misses its `expect`, or breaks a property of a clause that the case names. */
function firstMiss(
  source: CaseSession,
  clauses: readonly string[],
  session: Session,
  expected: readonly Expected[],
  answers: readonly Answer[],
  scope: Scope,
): Failure | undefined {
  const { failures } = judgeSession(scope, session, expected, answers);
  const symbolOf = symbolsIn(session);
  for (const [index, actual] of answers.entries()) {
    const { expect } = source.steps[index] ?? {};
    const reference = (expected[index] as Expected).answer;
    const differences = expect
      ? checkExpectation(session.events[index] as Event, expect, { actual, reference }, scope, symbolOf)
      : [];
    const breaches = failures.find((failure) => failure.index === index)?.breaches ?? [];
    if (differences.length > 0 || breaches.some(({ clause }) => clauses.includes(clause)))
      return { index, differences, breaches };
  }
  return undefined;
}

/**
 * Plays a case. One with no `expect` at all is judged as a generated session is, so that no case passes unjudged.
 * `scopeOf` gives the scope for a rulebook id, or undefined if the engine does not declare it.
 */
export async function replayCase(
  source: Case,
  engine: Engine,
  scopeOf: (rulebook: string) => Scope | undefined,
): Promise<Replayed> {
  const clauses = source.clauses ?? [];
  const parts: { scope: Scope; session: Session; source: CaseSession }[] = [];
  for (const each of source.sessions) {
    const scope = scopeOf(each.start.rulebook);
    const session = scope ? fitted(each, scope, source.assumes ?? []) : `the rulebook ${each.start.rulebook}`;
    if (!scope || typeof session === "string") return { status: "skipped", reason: `it needs ${session}` };
    // A case about the depth shows nothing of an engine that gives none, whatever else it expects.
    const subject = scope.rulebook.clauses.get(clauses[0] ?? "");
    const [lack] = subject?.optIn ? missingFor(subject, scope.hello) : [];
    if (lack) return { status: "skipped", reason: `it needs the feature ${lack}` };
    parts.push({ scope, session, source: each });
  }
  const judged = expectsAnything(source, VIEWS);
  if (judged && !expectsAnything(source, engine.hello.features)) {
    return {
      status: "skipped",
      reason: `it needs the feature ${expectsAnything(source, ["book"]) ? "book" : "depth"}`,
    };
  }
  const untold = (source.assumes ?? []).filter((name) => !isSettable(name, engine.hello));
  const transcripts = await engine.play(parts.map(({ session }) => withoutSettings(session, untold)));
  for (const [place, { scope, session, source: part }] of parts.entries()) {
    const transcript = transcripts[place] as Transcript;
    const { answers } = transcript;
    const expected = expectedFor(scope.rulebook, session);
    const failure = judged
      ? firstMiss(part, clauses, session, expected, answers, scope)
      : judgeSession(scope, session, expected, answers).failures[0];
    if (!failure && !transcript.breakdown) continue;
    const own = failure
      ? namedCounterexample(cutAt({ session, expected, answers }, failure), clauses, scope)
      : breakdownCounterexample(session, transcript);
    const counterexample = {
      ...own,
      sessions: [...parts.slice(0, place).map((each) => each.session), ...own.sessions],
      answers: [...transcripts.slice(0, place).map((each) => each.answers), ...own.answers],
    };
    return { status: "failed", counterexample, scope, line: part.steps[failure?.index ?? answers.length]?.line };
  }
  return { status: "passed" };
}

/** A case says which clauses it is about, and is not shrunk, so its word goes before any guess. */
function namedCounterexample(trial: Trial, clauses: readonly string[], scope: Scope): Counterexample {
  const { clause: guess, setting } = blame(trial, scope);
  const known = clauses.filter(
    (id) => scope.rulebook.clauses.has(id) || RELATIONS.some((relation) => relation.id === id),
  );
  const broken = trial.failure.breaches.map(({ clause }) => clause);
  const clause = known.find((id) => broken.includes(id)) ?? known[0] ?? broken[0] ?? guess;
  return counterexampleOf(trial, { clause, setting }, scope);
}
