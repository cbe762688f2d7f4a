import { suspect } from "../../properties/blame/blame.js";
import { entryOf, lastEvent } from "../../properties/blame/trial.js";
import { percentClause } from "../../properties/quoting/blame.js";
import type { CheckableRulebook, Scope } from "../../properties/scope.js";
import type { Parted, Parties } from "./parting.js";
import { unknownTo } from "./without.js";

/** The clauses behind a parting, the decisive one first: one that the two rulebooks do not share, if there is such. */
export function clausesBehind(parted: Parted, parties: Parties, scope: Scope): string[] {
  const rulebooks = parties.map(({ rulebook }) => rulebook);
  const [a, b] = rulebooks as [CheckableRulebook, CheckableRulebook];
  const differs = (id: string) => a.clauses.get(id) !== b.clauses.get(id);
  const event = lastEvent(parted);
  const noted = parted.expected.at(-1)?.notes.map(({ clause }) => clause) ?? [];
  const ownersOf = (feature: string) =>
    rulebooks
      .flatMap(({ clauses }) => [...clauses.values()])
      .filter(({ id, needs }) => differs(id) && needs?.flat().includes(feature));
  if (parted.oneSided !== undefined) {
    const owners = ownersOf(parted.oneSided);
    const fitting = owners.filter(
      ({ id, needs }) =>
        (event.type === "replace") === needs?.includes("replace") && (event.type === "order" || noted.includes(id)),
    );
    const [plainest] = fitting.toSorted((x, y) => (x.needs?.length ?? 0) - (y.needs?.length ?? 0));
    // A user's clause need not say which instruction it is about.
    const added = rulebooks.flatMap(({ added = [], features }) =>
      features.has(parted.oneSided as string) ? [...added] : [],
    );
    const owner = (plainest ?? owners[0])?.id ?? added[0];
    if (owner) return [owner];
  }
  const suspects = rulebooks.map((rulebook) => suspect(parted, { ...scope, rulebook, wanted: undefined }));
  const bands = suspects.some((id) => ["quoting.entry", "quoting.drift"].includes(id))
    ? rulebooks.map(percentClause)
    : [];
  const broken = parted.failure.breaches.map(({ clause }) => clause);
  const earlier = parted.expected.flatMap(({ notes }) => notes.map(({ clause }) => clause)).toReversed();
  const governing = leftOut(parted).flatMap((feature) => ownersOf(feature).map(({ id }) => id));
  const stating = governing.length > 0 ? governing : parted.causes.flatMap(({ clauses }) => clauses);
  // Of the clauses that may state what was changed, one that this example shows at work is the likeliest.
  const decisive =
    [...broken, ...bands, ...noted, ...suspects, ...earlier].find((id) => stating.includes(id)) ?? stating[0];
  const changed = [...suspects, ...bands, ...noted].filter(differs);
  return [...new Set([...(decisive ? [decisive] : []), ...changed, ...suspects])].slice(0, 4);
}

/** The user's instructions and kinds that one side's orders went without. */
export const leftOut = ({ plainFor, session }: Parted): string[] =>
  plainFor ? [...new Set(session.events.flatMap((event) => unknownTo(plainFor.rulebook, event)))].sort() : [];

/** Partings that share this look alike. Shrinking holds it fixed, so that one change does not slip into another. */
export function kindOf(parted: Parted, parties: Parties, scope: Scope): string {
  const { failure, causes, plainFor, session } = parted;
  if (parted.oneSided) return `${lastEvent(parted).type} ${clausesBehind(parted, parties, scope)[0]}`;
  const [difference] = failure.differences;
  const involved = (difference?.orders ?? []).flatMap((id) =>
    plainFor ? unknownTo(plainFor.rulebook, entryOf(session, id)) : [],
  );
  const names = [...causes.map(({ name }) => name), ...new Set(involved.sort())];
  return [difference?.symptom, failure.breaches[0]?.clause, ...names].join();
}
