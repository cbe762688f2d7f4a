import type { Clause } from "../oracles/clause.js";
import type { Rulebook } from "../oracles/rulebook.js";
import { RELATIONS } from "./judge/relations.js";

/** What the protocol itself asks of an engine. These appear in a report only when they are broken. */
export const BREAKDOWNS: readonly Clause[] = [
  { id: "engine.crash", rule: "An engine keeps running until its input ends." },
  { id: "engine.timeout", rule: "An engine answers each request within the time limit." },
  { id: "engine.protocol", rule: "An engine answers each request with exactly one well-formed reply." },
];

/** Every clause on which a run under this rulebook gives a verdict. */
export const clausesOf = (rulebook: Rulebook): Clause[] => [...rulebook.clauses.values(), ...RELATIONS];

export const clauseNamed = (rulebook: Rulebook, id: string): Clause | undefined =>
  rulebook.clauses.get(id) ?? [...RELATIONS, ...BREAKDOWNS].find((clause) => clause.id === id);
