import { match, P } from "ts-pattern";
import type { Note } from "../../oracles/engine/venue.js";
import type { Trade } from "../../oracles/market/answers.js";
import type { Event, Session, Terms } from "../../oracles/market/events.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { PRICING_CLAUSE } from "../../oracles/peg/rules.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { Difference, Symptom } from "../judge/difference.js";
import { quotingClause } from "../quoting/blame.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { entryOf, lastEvent, type Trial } from "./trial.js";

// Where no property names the clause, the blame is weighed from what the shrunk case holds: the clauses that
// the reference noted as deciding, and the instructions that could not be taken away.

/** The clauses that govern each instruction, the most specific first. The first in the rulebook counts. */
const GOVERNED_BY = {
  postOnly: ["edge.post-only", "book.post-only"],
  maxFloor: ["book.reserve"],
  slide: ["nms.slide"],
  iso: ["nms.trade-through"],
  routable: ["nms.route"],
  discretion: ["edge.discretion"],
  stopPrice: ["edge.stop"],
  midpoint: ["peg.midpoint"],
  qdp: [],
  minQty: ["minqty.resting"],
  minQtyMode: ["minqty.each"],
  retailProgram: ["pilot.retail"],
  obligation: [],
  hidden: [],
  offset: [],
  tif: [],
} satisfies Partial<Record<keyof Terms, readonly string[]>>;

export const INSTRUCTIONS = Object.keys(GOVERNED_BY) as (keyof typeof GOVERNED_BY)[];

/** These decide something in nearly every trade, so their notes say little about a failure. */
const EVER_PRESENT = [
  "book.limit-price",
  "book.maker-price",
  "book.priority",
  "book.quantity",
  "book.marketable",
  "book.uncrossed",
];

/** Between equal suspects, the family that builds on the others is the likelier. */
const FAMILIES = [
  "book",
  "nms",
  "edge",
  "peg",
  "lot",
  "mmpeg",
  "mdo",
  "quoting",
  "registration",
  "replace",
  "minqty",
  "qdp",
  "pilot",
];
const specificity = (clause: string) => (FAMILIES.indexOf(familyOf(clause)) + 1 || FAMILIES.length + 1) / 20;

function clausesOfTerms(terms: Partial<Terms>, rulebook: Rulebook): string[] {
  const governing = (ids: readonly string[]) => ids.filter((id) => rulebook.clauses.has(id)).slice(0, 1);
  const own = [...rulebook.clauses.values()].filter(({ needs }) =>
    needs?.some((need) => typeof need === "string" && terms.instructions?.[need] !== undefined),
  );
  return [
    ...governing([(terms.kind && PRICING_CLAUSE[terms.kind]) ?? `book.${terms.kind}`]),
    ...governing([`book.${terms.tif}`]),
    ...INSTRUCTIONS.flatMap((field) =>
      terms[field] && terms[field] !== "cancel" ? governing(GOVERNED_BY[field]) : [],
    ),
    ...own.map(({ id }) => id),
  ];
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
  const moves = ({ clause, latent }: Note) =>
    clause === "book.replace" || clause === "edge.stop" || (latent && /^(book|nms)\.|slide|hidden/.test(clause));
  // A long case has not been simplified, so what it holds proves nothing.
  const mover = session.events.length <= LONGEST_TO_SIMPLIFY && noted.findLast(moves);
  if (mover) return mover.clause;
  const classOf = (terms?: Terms) => `${terms?.kind ?? "limit"} ${Boolean(terms?.discretion)}`;
  return classOf(first) !== classOf(second) && rulebook.clauses.has("edge.priority")
    ? "edge.priority"
    : "book.priority";
}

/** An order or replace wrongly let in or turned away: the clause that refuses it, or that would have had to. */
function entryClause(trial: Trial, { symptom }: Difference, rulebook: Rulebook): string | undefined {
  const event = lastEvent(trial);
  const notes = trial.expected.at(-1)?.notes ?? [];
  const refusal = symptom === "admitted" ? notes.findLast(({ latent }) => !latent)?.clause : undefined;
  if (refusal && refusal !== "book.replace") return refusal;
  const terms = event.type === "replace" ? notes.filter(({ clause }) => clause.startsWith("replace.")) : [];
  const changed = terms.find(({ clause }) => clause !== "replace.terms") ?? terms[0];
  const order = entryOf(trial.session, "id" in event ? event.id : undefined);
  if (order?.minQty !== undefined && !refusal && changed?.clause !== "replace.min-qty") return "minqty.eligible";
  const kind = event.type === "order" ? (event.retailProgram ? "retail" : event.kind) : undefined;
  const guard = new Map([
    ["mm-peg", "mmpeg.eligible"],
    ["mdo", "mdo.terms"],
    ["retail", "pilot.retail"],
  ]).get(kind ?? "");
  return changed?.clause ?? refusal ?? (guard && rulebook.clauses.has(guard) ? guard : undefined);
}

/** If a case cannot do without one of these, the fault is in that family. Each has a clause to fall back on. */
function familiesNeeded({ start, events }: Session, rulebook: Rulebook): string[] {
  const orders = events.filter((event) => event.type === "order");
  const byGroup = { C: "pilot.scope", G1: "pilot.quote-increment", G2: "pilot.trade-increment", G3: "pilot.trade-at" };
  return [
    ...start.securities.flatMap(({ pilotGroup }) => (pilotGroup ? byGroup[pilotGroup] : [])),
    ...(orders.some(({ qdp }) => qdp) ? ["qdp.trigger"] : []),
    ...(orders.some(({ minQty }) => minQty !== undefined) ? ["minqty.resting"] : []),
    ...(orders.some(({ kind }) => kind === "mdo") ? ["mdo.peg"] : []),
  ].filter((id) => rulebook.clauses.has(id));
}

export const familyOf = (clause: string): string => clause.split(".")[0] as string;

const TRADE_SYMPTOMS: readonly Symptom[] = ["extra-trade", "missing-trade", "trade-party", "trade-price", "trade-size"];

/** The clauses that may be behind a difference, each with its weight. */
function weigh(
  trial: Trial,
  { symptom, orders }: Difference,
  rulebook: Rulebook,
  overlooked?: string,
): Map<string, number> {
  const { session, expected, answers } = trial;
  const event = lastEvent(trial);
  const notes = (expected.at(-1)?.notes ?? []).filter(({ clause }) => !EVER_PRESENT.includes(clause));
  const scores = new Map<string, number>();
  const suspect = (clauses: readonly string[], weight: number) => {
    for (const clause of new Set(clauses)) scores.set(clause, (scores.get(clause) ?? specificity(clause)) + weight);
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
  if (inTrades && event.type === "order" && event.kind === "market" && rulebook.clauses.has("edge.collar"))
    suspect(["edge.collar"], 5.5);
  if (overlooked !== undefined) suspect(clausesOfTerms({ [overlooked]: true }, rulebook), 3);
  for (const fallback of familiesNeeded(session, rulebook)) {
    const family = [...scores.keys()].filter((clause) => familyOf(clause) === familyOf(fallback));
    const fitting = family.filter((clause) => (scores.get(clause) as number) > 3);
    suspect(fitting.length > 0 ? fitting : [fallback], fallback === "mdo.peg" ? 2 : 6);
  }
  if (session.events.some(({ type }) => type === "status")) suspect(["nms.halt"], 12);
  if (rulebook.clauses.has("nms.close") && event.time >= (session.start.close ?? USUAL_CLOSE) - 1)
    suspect(["nms.close"], 12);
  return scores;
}

/** Whether a clause is one that keeps two orders from trading. */
const isBar = (clause: string, rulebook: Rulebook) =>
  clause in rulebook.trade ||
  ["nms.trade-through", "edge.collar", "edge.half-tick", "nms.hidden-lock", "qdp.trigger", "qdp.cancel"].includes(
    clause,
  );

/** Below this, a suspect has nothing against it but an instruction that the case happens to need. */
const CONVINCING = 2;

/** The clause likeliest to be behind a difference. */
export function likeliest(trial: Trial, difference: Difference, rulebook: Rulebook, overlooked?: string): string {
  const { symptom } = difference;
  const notes = trial.expected.at(-1)?.notes ?? [];
  if (symptom === "obligation") return quotingClause(trial, rulebook);
  if (symptom === "standing")
    return notes.findLast(({ clause }) => familyOf(clause) === "registration")?.clause ?? "registration.capital";
  const afterClose =
    rulebook.clauses.has("nms.close") && lastEvent(trial).time >= (trial.session.start.close ?? USUAL_CLOSE);
  if (afterClose) return "nms.close";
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
