import type { Event, Session } from "../../oracles/market/events.js";
import { declaredAs } from "../../oracles/rulebooks.js";
import { featuresOf } from "../../oracles/vocabulary.js";
import { suspect } from "../../properties/blame/blame.js";
import { cutAt, lastEvent, type Trial } from "../../properties/blame/trial.js";
import type { Engine, Transcript } from "../../properties/engine.js";
import { compare } from "../../properties/judge/compare.js";
import { expectedFor } from "../../properties/judge/expected.js";
import { breachesOf, symbolsIn } from "../../properties/judge/judge.js";
import { percentClause } from "../../properties/quoting/blame.js";
import type { CheckableRulebook, Scope } from "../../properties/scope.js";
import { UsageError } from "../errors.js";

/** One side of a diff: a rulebook run by the reference, or an engine under the rulebook that both are held to. */
export interface Party {
  readonly name: string;
  readonly engine: Engine;
  readonly rulebook: CheckableRulebook;
}

export type Parties = readonly [a: Party, b: Party];

/** The instruction in an event that only one side's rulebook has, if any. */
function oneSided(event: Event, [a, b]: Parties): string | undefined {
  if (event.type !== "order" && event.type !== "replace") return undefined;
  return featuresOf(event).find((feature) => a.rulebook.features.has(feature) !== b.rulebook.features.has(feature));
}

async function answersOf({ name, engine, rulebook }: Party, { start, events }: Session) {
  const id = declaredAs(rulebook, engine.hello.rulebooks) ?? rulebook.builtOn;
  const settings = { ...start.settings, ...engine.hello.settings };
  const [{ answers, breakdown }] = (await engine.play([{ start: { ...start, rulebook: id, settings }, events }])) as [
    Transcript,
  ];
  if (breakdown)
    throw new UsageError(
      `${name} broke down, so it cannot be compared. ${breakdown.message} \`bookcheck run\` shows where.`,
    );
  return answers;
}

/**
 * Where the sides part in a session, as trials that expect A's answers and got B's. After the first parting all else
 * may differ, so only a replace that uses an instruction which one side lacks is taken as another.
 */
export async function partingsIn(session: Session, parties: Parties, scope: Scope): Promise<Trial[]> {
  const [due, answers] = [await answersOf(parties[0], session), await answersOf(parties[1], session)];
  const symbolOf = symbolsIn(session);
  const failures: Trial["failure"][] = [];
  for (const [index, event] of session.events.entries()) {
    const [a, b] = [due[index], answers[index]];
    if (!a || !b || (failures.length > 0 && !(event.type === "replace" && oneSided(event, parties)))) continue;
    const shown = failures.length > 0 ? { reports: a.reports } : a;
    const differences = compare(event, shown, b, scope, symbolOf);
    if (differences.length > 0) failures.push({ index, differences, breaches: [] });
  }
  if (failures.length === 0) return [];
  const notes = parties.map(({ rulebook }) => expectedFor(rulebook, session));
  const expected = due.map((answer, index) => ({ answer, notes: notes.flatMap((each) => each[index]?.notes ?? []) }));
  const broken = breachesOf(parties[0].rulebook, session, answers, scope.hello.features);
  return failures.slice(0, 3).map((failure) => {
    const breaches = broken.filter(({ index }) => index === failure.index);
    return cutAt({ session, expected, answers }, { ...failure, breaches });
  });
}

/** The clauses behind a parting, the decisive one first: one that the two rulebooks do not share, if there is such. */
export function clausesBehind(trial: Trial, parties: Parties, scope: Scope): string[] {
  const rulebooks = parties.map(({ rulebook }) => rulebook);
  const [a, b] = rulebooks as [CheckableRulebook, CheckableRulebook];
  const differs = (id: string) => a.clauses.get(id) !== b.clauses.get(id);
  const event = lastEvent(trial);
  const noted = trial.expected.at(-1)?.notes.map(({ clause }) => clause) ?? [];
  const feature = oneSided(event, parties);
  if (feature !== undefined) {
    const owners = rulebooks
      .flatMap(({ clauses }) => [...clauses.values()])
      .filter(({ id, needs }) => differs(id) && needs?.flat().includes(feature));
    const fitting = owners.filter(
      ({ id, needs }) =>
        (event.type === "replace") === needs?.includes("replace") && (event.type === "order" || noted.includes(id)),
    );
    const [plainest] = fitting.toSorted((x, y) => (x.needs?.length ?? 0) - (y.needs?.length ?? 0));
    if (plainest ?? owners[0]) return [(plainest ?? owners[0])?.id as string];
  }
  const suspects = rulebooks.map((rulebook) => suspect(trial, { ...scope, rulebook, wanted: undefined }));
  const bands = suspects.some((id) => ["quoting.entry", "quoting.drift"].includes(id))
    ? rulebooks.map(percentClause)
    : [];
  const changed = [...suspects, ...bands, ...noted].filter(differs);
  // A changed figure is best named by the clause that the user's own rulebook amends first.
  const amended = rulebooks.flatMap(({ amends }) => [...amends].filter((id) => changed.includes(id)).slice(0, 1));
  return [...new Set([...amended, ...changed, ...suspects])].slice(0, 4);
}

/** Partings that share this look alike, and shrinking holds it fixed. */
export function kindOf(trial: Trial, parties: Parties, scope: Scope): string {
  const { differences, breaches } = trial.failure;
  if (oneSided(lastEvent(trial), parties)) return `${lastEvent(trial).type} ${clausesBehind(trial, parties, scope)[0]}`;
  return `${differences[0]?.symptom} ${breaches[0]?.clause}`;
}
