import { match, P } from "ts-pattern";
import type { Note } from "../../oracles/engine/venue.js";
import type { Event, Terms } from "../../oracles/market/events.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { PRICING_CLAUSE } from "../../oracles/peg/rules.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { Difference, Symptom } from "../judge/difference.js";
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
  qdp: ["qdp.ranked-only"],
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
const specificity = (clause: string) =>
  (FAMILIES.indexOf(clause.split(".")[0] as string) + 1 || FAMILIES.length + 1) / 20;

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
    .with({ symptom: "obligation" }, () => "quoting.two-sided")
    .with({ symptom: "standing" }, () => "registration.capital")
    .with({ type: "cancel" }, () => "book.cancel")
    .with({ type: "replace" }, () => "book.replace")
    .with({ symptom: P.union("refused", "admitted", "acknowledgement") }, () => "book.valid")
    .with({ symptom: P.union("queue", "trade-party") }, () => "book.priority")
    .with({ symptom: "trade-price" }, () => "book.maker-price")
    .with({ symptom: "extra-trade" }, () => "book.limit-price")
    .with({ symptom: "missing-trade" }, () => "book.marketable")
    .otherwise(() => "book.quantity");
}

/** Two orders out of turn: something that moved one of them, or else the priority rule that ranks their classes. */
function priorityClause({ session, expected }: Trial, { orders }: Difference, rulebook: Rulebook): string {
  const [first, second] = orders.map((id) => entryOf(session, id));
  const noted = expected
    .flatMap(({ notes }) => notes)
    .filter((note) => note.orders.some((id) => orders.slice(0, 2).includes(id)));
  const mover = noted.findLast(
    ({ clause, latent }) =>
      clause === "book.replace" || clause === "edge.stop" || (latent && /^(book|nms)\.|slide|hidden/.test(clause)),
  );
  if (mover) return mover.clause;
  const classOf = (terms?: Terms) => `${terms?.kind ?? "limit"} ${Boolean(terms?.discretion)}`;
  return classOf(first) !== classOf(second) && rulebook.clauses.has("edge.priority")
    ? "edge.priority"
    : "book.priority";
}

/** The clause likeliest to be behind a difference. */
export function likeliest(trial: Trial, difference: Difference, rulebook: Rulebook, overlooked?: string): string {
  const { session, expected } = trial;
  const { symptom, orders } = difference;
  const event = lastEvent(trial);
  const notes = expected.at(-1)?.notes ?? [];
  if (symptom === "obligation" || symptom === "standing") {
    const family = symptom === "standing" ? "registration." : "quoting.";
    return notes.findLast(({ clause }) => clause.startsWith(family))?.clause ?? baseClause(symptom, event);
  }
  if (symptom === "admitted") {
    const refusal = notes.findLast(({ latent }) => !latent)?.clause;
    const term = notes.findLast(({ clause }) => clause.startsWith("replace."));
    return (refusal === "book.replace" && term?.clause) || (refusal ?? baseClause(symptom, event));
  }
  const skips = notes.some(({ clause }) => clause in rulebook.trade || clause === "edge.half-tick");
  if (symptom === "queue" || (symptom === "trade-party" && !skips && trial.answers.at(-1)?.book))
    return priorityClause(trial, difference, rulebook);

  const scores = new Map<string, number>();
  const suspect = (clauses: readonly string[], weight: number) => {
    for (const clause of new Set(clauses)) scores.set(clause, (scores.get(clause) ?? specificity(clause)) + weight);
  };
  const concerns = (note: Note) => note.orders.some((id) => orders.includes(id));
  const telling = (list: readonly Note[]) =>
    list.map(({ clause }) => clause).filter((clause) => !EVER_PRESENT.includes(clause));
  const entries = session.events.filter((each) => each.type === "order");
  suspect(telling(notes.filter(concerns)), 2);
  suspect(telling(notes), 2);
  suspect(
    telling(
      expected
        .slice(0, -1)
        .flatMap((each) =>
          each.notes.filter((note) => concerns(note) && (note.latent || note.clause === "book.replace")),
        ),
    ),
    2.5,
  );
  suspect(
    entries.filter(({ id }) => orders.includes(id)).flatMap((terms) => clausesOfTerms(terms, rulebook)),
    1,
  );
  suspect(
    entries.flatMap((terms) => clausesOfTerms(terms, rulebook)),
    1,
  );
  if (overlooked !== undefined) suspect(clausesOfTerms({ [overlooked]: true }, rulebook), 3);
  if (session.events.some((each) => each.type === "status")) suspect(["nms.halt"], 6);
  if (rulebook.clauses.has("nms.close") && event.time >= (session.start.close ?? USUAL_CLOSE) - 1)
    suspect(["nms.close"], 6);
  const [top] = [...scores].sort(([, a], [, b]) => b - a);
  return top?.[0] ?? trial.failure.breaches[0]?.clause ?? baseClause(symptom, event);
}
