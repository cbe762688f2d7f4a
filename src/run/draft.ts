import { Exchange } from "../../oracles/engine/exchange.js";
import type { Answer, BookRow } from "../../oracles/market/answers.js";
import type { Event, Session } from "../../oracles/market/events.js";
import { formatPrice, type Price } from "../../oracles/market/price.js";
import { printAnswer, printEvent, printReport, printRow, printStart } from "../../oracles/market/printed.js";
import { citationIn } from "../../oracles/rulebook.js";
import type { Case } from "../../properties/case.js";
import { clauseNamed } from "../../properties/catalogue.js";
import { compare } from "../../properties/judge/compare.js";
import { queuesOf } from "../../properties/judge/compare-books.js";
import type { Difference, Exhibit } from "../../properties/judge/difference.js";
import { expectationOf } from "../../properties/judge/expectation.js";
import { expectedFor } from "../../properties/judge/expected.js";
import { covers, symbolsIn } from "../../properties/judge/judge.js";
import type { Scope } from "../../properties/scope.js";
import type { Counterexample } from "../../properties/triage/counterexample.js";
import { type Fingerprint, fingerprintOf } from "../../properties/triage/fingerprint.js";
import type { Found } from "../../properties/triage/found.js";
import type { Finding, Story } from "../../reports/model.js";
import { fewOf, reportPhrase, rowPhrase } from "../../reports/phrases.js";
import { ruleFor, summaryOf } from "../../reports/summary.js";
import type { WrongAnswer } from "../../reports/wrong-answer.js";
import { formatCase } from "../files/case-file.js";

/** A counterexample in the words of a report, before it is known which others are the same fault. Plain JSON, for shards. */
export interface Draft {
  readonly finding: Omit<Finding, "case" | "replay" | "key" | "fingerprints">;
  readonly caseText: string;
  readonly fingerprint: Fingerprint;
  /** Other clauses that were broken in the sessions where it was seen. */
  readonly breaks?: readonly string[];
  /** It came from a session that the engine got right when the baseline was written. */
  readonly isRegression?: boolean;
}

/** A deep book is shown near the top, and only for the last events. */
const MOST_ROWS = 20;
const MOST_LADDERS = 60;

const printExhibit = (exhibit: Exhibit) =>
  typeof exhibit === "string" ? exhibit : "type" in exhibit ? printReport(exhibit) : printRow(exhibit);

function phrase(exhibits: readonly Exhibit[]): string {
  const one = (exhibit: Exhibit) => {
    if (typeof exhibit === "string") return exhibit;
    return "type" in exhibit ? reportPhrase(printReport(exhibit)) : rowPhrase(printRow(exhibit));
  };
  return fewOf(exhibits.slice(0, 100).map(one), 4).join("; ");
}

export const phrasesOf = (differences: readonly Difference[]): Finding["differences"] =>
  differences.slice(0, 6).map(({ expected, actual }) => ({ expected: phrase(expected), actual: phrase(actual) }));

function nearTop(book: readonly BookRow[], involved: ReadonlySet<string>): BookRow[] {
  const top = new Set([...queuesOf(book).values()].flatMap((queue) => queue.slice(0, MOST_ROWS)));
  return book.filter(({ id }) => top.has(id) || involved.has(id));
}

function storyOf(
  { rulebook }: Scope,
  { start, events }: Session,
  answers: readonly Answer[],
  involved: ReadonlySet<string>,
): Story {
  const exchange = new Exchange(rulebook, start);
  const printed = (price: Price | null) => (price === null ? null : formatPrice(price));
  const clipped = ({ reports, book, depth }: Answer) =>
    printAnswer({ reports: reports.slice(0, 200), book: book && nearTop(book, involved), depth: depth?.slice(0, 200) });
  const steps = events.map((event, index) => {
    exchange.apply(event);
    const answer = answers[index];
    const book = index < events.length - MOST_LADDERS ? [] : nearTop(exchange.book(), involved).map(printRow);
    const nbbo = [...exchange.markets].map(([symbol, market]) => ({
      symbol,
      bid: printed(market.nbbo.buy),
      ask: printed(market.nbbo.sell),
    }));
    return { event: printEvent(event), ...(answer && { answer: clipped(answer) }), book, nbbo };
  });
  return { start: printStart(start), steps };
}

/** The failing event carries the reference's answer as its `expect`, as does the last of each earlier session. */
function caseOf(scope: Scope, { clause, sessions, answers, assumes }: Counterexample, title: string): Case {
  return {
    title,
    clauses: [clause],
    assumes,
    sessions: sessions.map((session, place) => {
      const last = session.events.length - 1;
      const reference = expectedFor(scope.rulebook, session)[last]?.answer as Answer;
      const expecting = (event: Event) => expectationOf(event, reference, answers[place]?.[last], scope);
      return {
        start: session.start,
        steps: session.events.map((event, index) => (index === last ? { event, expect: expecting(event) } : { event })),
      };
    }),
  };
}

/** A case's `expect` names a report or a queue only in part, so there the comparison says what is wrong. */
function wrongAnswerIn(
  scope: Scope,
  { differences: [first], sessions, answers }: Counterexample,
): WrongAnswer | undefined {
  const [session, answer] = [sessions.at(-1) as Session, answers.at(-1)?.at(-1)];
  const event = session.events.at(-1);
  const due = expectedFor(scope.rulebook, session).at(-1)?.answer;
  const isPartial = first?.symptom === "queue" || first?.symptom === "acknowledgement";
  const wrong = isPartial && event && due && answer ? compare(event, due, answer, scope, symbolsIn(session))[0] : first;
  return wrong && { ...wrong, expected: wrong.expected.map(printExhibit), actual: wrong.actual.map(printExhibit) };
}

/** `index` is the number of the session in which the failure showed. */
export function draftOf(scope: Scope, counterexample: Counterexample, index: number): Draft {
  const { rulebook } = scope;
  const {
    clause: id,
    basis,
    severity,
    sessions,
    answers,
    breaches,
    breakdown,
    setting,
    hint,
    symptom,
  } = counterexample;
  const clause = clauseNamed(rulebook, id);
  const breach = breaches.find((each) => each.clause === id);
  const last = sessions.at(-1) as Session;
  const involved = new Set(counterexample.differences.slice(0, MOST_ROWS).flatMap(({ orders }) => orders));
  const rule = (breach ? undefined : ruleFor(id, symptom)) ?? clause?.rule ?? breach?.title ?? id;
  // A property's words say what the rule demands; the comparison's say only what the reference did.
  const compared = phrasesOf(counterexample.differences);
  const differences =
    breach && (compared.length === 0 || breach.invariant || !id.startsWith("book."))
      ? [{ expected: breach.expected, actual: breach.actual }, ...compared.slice(0, 1)]
      : compared;
  const citation = clause ? citationIn(rulebook, clause) : "";
  const stories = sessions.map((session, place) => storyOf(scope, session, answers[place] ?? [], involved));
  const summary = summaryOf(
    { clause: id, basis, citation, differences, setting, sessions: stories },
    {
      deed: (breach ?? breaches.find(({ invariant }) => invariant))?.deed,
      wrong: wrongAnswerIn(scope, counterexample),
    },
  );
  return {
    finding: {
      clause: id,
      rulebook: rulebook.id,
      severity,
      summary,
      trigger: counterexample.trigger?.words,
      basis,
      events: sessions.reduce((lines, { events }) => lines + events.length + 1, -1),
      citation,
      rule,
      property: breach?.title,
      alsoBreaks: [...new Set(breaches.map((each) => each.clause))].filter(
        (each) => each !== id && covers(scope, each),
      ),
      differences,
      setting,
      hint,
      breakdown: breakdown && { message: breakdown.message, line: breakdown.line, stderr: breakdown.stderr },
      sessions: stories,
      expected: printAnswer(expectedFor(rulebook, last).at(-1)?.answer ?? { reports: [] }),
      firstSession: index + 1,
    },
    caseText: formatCase(caseOf(scope, counterexample, rule)),
    fingerprint: fingerprintOf(counterexample),
  };
}

/** A run writes its report each time that it finds something, and a counterexample needs telling only once. */
const drafted = new WeakMap<Counterexample, Draft>();

export const draftsOf = (scope: Scope, found: readonly Found[]): Draft[] =>
  found.map(({ counterexample, fingerprint, index, breaks }) => {
    const draft = drafted.get(counterexample) ?? draftOf(scope, counterexample, index);
    drafted.set(counterexample, draft);
    return { ...draft, finding: { ...draft.finding, firstSession: index + 1 }, fingerprint, breaks };
  });
