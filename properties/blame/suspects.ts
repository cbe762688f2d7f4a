import { match, P } from "ts-pattern";
import { familyOf } from "../../oracles/clause.js";
import type { Note } from "../../oracles/engine/venue.js";
import type { Trade } from "../../oracles/market/answers.js";
import type { Event, Terms } from "../../oracles/market/events.js";
import { governingClause, type Rulebook } from "../../oracles/rulebook.js";
import { hasSizeCondition, termsCarried } from "../../oracles/vocabulary.js";
import { checksOf, topAnswer } from "../checks.js";
import type { Blaming } from "../family.js";
import type { Difference, Symptom } from "../judge/difference.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { entryOf, lastEvent, type Trial } from "./trial.js";

// Where no property names the clause, the blame is weighed from what the shrunk case holds: the clauses that
// the reference noted as deciding, and the instructions that could not be taken away.

/** These decide something in nearly every trade, so their notes say little about a failure. */
const EVER_PRESENT = [
  "book.limit-price",
  "book.maker-price",
  "book.priority",
  "book.quantity",
  "book.marketable",
  "book.uncrossed",
  "book.depth",
  "engine.restart",
];
const hintsOf = (rulebook: Rulebook): Blaming[] => checksOf(rulebook).flatMap(({ blaming }) => blaming ?? []);

/** Less than any other weight. Between equal suspects, the family that builds on the others is the likelier. */
function specificity(clause: string, rulebook: Rulebook): number {
  const checks = checksOf(rulebook).find(({ family }) => family.name === familyOf(clause));
  return checks ? Math.min(0.65, 0.05 + (checks.blaming?.specificity ?? checks.family.layer) / 220) : 0.7;
}

/** The clauses that govern an order's terms. A value that calls for no feature of its term's, as others do, is no clue. */
function clausesOfTerms(terms: Partial<Terms>, rulebook: Rulebook): string[] {
  return termsCarried(terms, rulebook).flatMap(({ name, value, clause }) => {
    const feature = rulebook.vocabulary.terms.get(name)?.feature;
    const isIdle = value === false || (typeof feature === "object" && !feature[String(value)]);
    return clause === undefined || isIdle ? [] : clause;
  });
}

/** The base clause that a symptom breaks when nothing more specific is in play. */
function baseClause(symptom: Symptom, event: Event): string {
  return match({ symptom, type: event.type })
    .with({ type: "cancel" }, () => "book.cancel")
    .with({ type: "replace" }, () => "book.replace")
    .with({ symptom: P.union("refused", "admitted", "acknowledgement") }, () => "book.valid")
    .with({ symptom: P.union("queue", "trade-party") }, () => "book.priority")
    .with({ symptom: "trade-price" }, () => "book.maker-price")
    .with({ symptom: P.union("extra-trade", "row-price") }, () => "book.limit-price")
    .with({ symptom: "missing-trade" }, () => "book.marketable")
    .otherwise(() => "book.quantity");
}

/** Two orders out of turn: something that moved one of them, or else the priority rule that ranks their classes. */
function priorityClause({ session, expected }: Trial, { orders }: Difference, rulebook: Rulebook): string {
  const [first, second] = orders.map((id) => entryOf(session, id));
  const noted = expected
    .flatMap(({ notes }) => notes)
    .filter((note) => note.orders.some((id) => orders.slice(0, 2).includes(id)));
  const moves = (note: Note) => hintsOf(rulebook).some((hints) => hints.requeues?.(note));
  // A long case has not been simplified, so what it holds proves nothing.
  const mover = session.events.length <= LONGEST_TO_SIMPLIFY && noted.findLast(moves);
  if (mover) return mover.clause;
  return topAnswer(rulebook, ({ blaming }) => blaming?.ranks?.(first, second)) ?? "book.priority";
}

/** An order or replace wrongly let in or turned away: the clause that refuses it, or that would have had to. */
function entryClause(trial: Trial, { symptom }: Difference, rulebook: Rulebook): string | undefined {
  const event = lastEvent(trial);
  const notes = trial.expected.at(-1)?.notes ?? [];
  const refusal = symptom === "admitted" ? notes.findLast(({ latent }) => !latent)?.clause : undefined;
  if (refusal && refusal !== "book.replace") return refusal;
  const order = entryOf(trial.session, "id" in event ? event.id : undefined);
  const isTested = order && (event.type === "order" || hasSizeCondition(order));
  const guard = isTested
    ? termsCarried(order, rulebook).findLast(({ entryClause }) => entryClause)?.entryClause
    : undefined;
  return topAnswer(rulebook, ({ blaming }) => blaming?.atEntry?.(trial, refusal)) ?? refusal ?? guard;
}

const TRADE_SYMPTOMS: readonly Symptom[] = ["extra-trade", "missing-trade", "trade-party", "trade-price", "trade-size"];

/** The clauses that may be behind a difference, each with its weight. */
function weigh(
  trial: Trial,
  { symptom, orders }: Difference,
  rulebook: Rulebook,
  overlooked?: string,
): Map<string, number> {
  const { session, expected, answers } = trial;
  const notes = (expected.at(-1)?.notes ?? []).filter(({ clause }) => !EVER_PRESENT.includes(clause));
  const scores = new Map<string, number>();
  const suspect = (clauses: readonly string[], weight: number) => {
    for (const clause of new Set(clauses))
      scores.set(clause, (scores.get(clause) ?? specificity(clause, rulebook)) + weight);
  };
  const named = (list: readonly Note[]) => list.map(({ clause }) => clause);
  const concerns = (note: Note) => note.orders.some((id) => orders.includes(id));
  const inTrades = TRADE_SYMPTOMS.includes(symptom);
  const inRows = symptom === "row-price" || symptom === "row-display";
  const entries = session.events.filter((each) => each.type === "order");

  // What the reference did at this event: its decisions bear on reports, and its placements on the book.
  suspect(named(notes), 1);
  suspect(named(notes.filter(concerns)), 1);
  suspect(named(notes.filter(({ latent }) => latent === inRows)), 2);
  const placements = notes.filter((note) => note.latent && concerns(note));
  if (inRows) suspect(named(placements.slice(-1)), 0.5);
  if (inTrades)
    suspect(named(notes.filter(({ clause }) => isBar(clause, rulebook))), symptom === "missing-trade" ? 0.5 : 3);
  // An earlier placement is cleared if the book showed it then.
  const unseen = expected.slice(0, -1).filter((_, index) => !answers[index]?.book);
  suspect(named(unseen.flatMap((each) => each.notes.filter((note) => note.latent && concerns(note)))), 3.5);
  suspect(
    named(expected.slice(0, -1).flatMap((each) => each.notes.filter(({ clause }) => clause === "book.replace"))),
    2,
  );

  suspect(
    entries.filter(({ id }) => orders.includes(id)).flatMap((terms) => clausesOfTerms(terms, rulebook)),
    0.5,
  );
  suspect(
    entries.flatMap((terms) => clausesOfTerms(terms, rulebook)),
    0.5,
  );

  if (overlooked !== undefined) suspect([governingClause(rulebook, overlooked) ?? []].flat(), 3);
  for (const [fallback, weight] of hintsOf(rulebook).flatMap((hints) => hints.needed?.(session) ?? [])) {
    const family = [...scores.keys()].filter((clause) => familyOf(clause) === familyOf(fallback));
    const fitting = family.filter((clause) => (scores.get(clause) as number) > 3);
    suspect(fitting.length > 0 ? fitting : [fallback], weight);
  }
  for (const [clause, weight] of hintsOf(rulebook).flatMap((hints) => hints.suspects?.(trial, inTrades) ?? []))
    suspect([clause], weight);
  return scores;
}

/** Whether a clause is one that keeps two orders from trading. */
const isBar = (clause: string, rulebook: Rulebook) =>
  clause in rulebook.trade || hintsOf(rulebook).some(({ bars }) => bars?.includes(clause));

/** Below this, a suspect has nothing against it but an instruction that the case happens to need. */
const CONVINCING = 2;

/** The clause likeliest to be behind a difference. */
export function likeliest(trial: Trial, difference: Difference, rulebook: Rulebook, overlooked?: string): string {
  const { symptom } = difference;
  const notes = trial.expected.at(-1)?.notes ?? [];
  const outright = topAnswer(rulebook, ({ blaming }) => blaming?.decides?.(trial, difference, rulebook));
  if (outright) return outright;
  const atEntry =
    symptom === "admitted" || symptom === "refused" ? entryClause(trial, difference, rulebook) : undefined;
  if (atEntry) return atEntry;
  const skips = notes.some(({ clause }) => isBar(clause, rulebook));
  const [due, given] = [difference.expected[0], difference.actual[0]] as Partial<Trade>[];
  const outOfTurn = symptom === "trade-party" && !skips && due?.price === given?.price && due?.taker === given?.taker;
  if (symptom === "queue" || outOfTurn) return priorityClause(trial, difference, rulebook);
  const [top] = [...weigh(trial, difference, rulebook, overlooked)].sort(([, a], [, b]) => b - a);
  const [breach] = trial.failure.breaches;
  return (top && (top[1] >= CONVINCING || !breach) ? top[0] : breach?.clause) ?? baseClause(symptom, lastEvent(trial));
}

/** Every clause that had a part in a case. */
export const clausesAtWork = ({ expected, failure }: Trial): string[] => [
  ...new Set([
    ...failure.breaches.map(({ clause }) => clause),
    ...(expected.at(-1)?.notes ?? []).map(({ clause }) => clause).filter((clause) => !EVER_PRESENT.includes(clause)),
  ]),
];
