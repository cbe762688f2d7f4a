import type { Arbitrary } from "fast-check";
import type { Clause } from "../oracles/clause.js";
import type { Security, Terms } from "../oracles/market/events.js";
import type { Feature } from "../oracles/market/features.js";
import type { Price } from "../oracles/market/price.js";
import type { Rulebook } from "../oracles/rulebook.js";
import type { Hello } from "./engine.js";
import type { Property } from "./evidence/property.js";
import type { FamilyChecks } from "./family.js";

/** A rulebook, with what a user's own needs beyond its logic in order to be checked. */
export interface CheckableRulebook extends Rulebook {
  /** By instruction name: terms that use it, to be laid over a generated order. */
  readonly generators?: Readonly<Record<string, Arbitrary<Partial<Terms>>>>;
  readonly properties?: readonly Property[];
  /** The checks of those of its families that are not built in. */
  readonly checks?: readonly FamilyChecks[];
  /** The clauses that a user has added. They owe nothing to a built-in clause of the same id. */
  readonly added?: ReadonlySet<string>;
  /** By clause, the instructions in whose presence its built-in properties hold only their invariants. */
  readonly exemptions?: ReadonlyMap<string, readonly string[]>;
  /** What a user has changed, piece by piece. */
  readonly changes?: readonly Change[];
}

/** One piece of a user's rulebook: a parameter, a check or a hook. */
export interface Change {
  /** "the parameter tick". */
  readonly name: string;
  /** The clauses that may state it, the likeliest first. */
  readonly clauses: readonly string[];
  /** The rulebook with this piece alone undone. */
  undone(): CheckableRulebook;
}

/** Whether a clause says what a user's rulebook says, and not what any built-in one does. */
export const isOwnClause = ({ amends, added }: CheckableRulebook, id: string): boolean =>
  amends.has(id) || added?.has(id) === true;

/** What is being checked, and against what. */
export interface Scope {
  readonly rulebook: CheckableRulebook;
  readonly hello: Hello;
  /** The clauses to check. All of them by default. */
  readonly wanted?: (clause: string) => boolean;
  /** `filed` judges by the filed text alone, with the comparison off. */
  readonly basis?: "all" | "filed";
  /** Use these securities and invent none. */
  readonly securities?: readonly Security[];
}

export const offers = ({ rulebook, hello }: Scope, feature: Feature): boolean =>
  rulebook.features.has(feature) && hello.features.includes(feature);

/** The features that the engine would have to declare to be checked on a clause. Empty if it has them. */
export function missingFor(clause: Clause, hello: Hello): string[] {
  const alternatives = (clause.needs ?? []).map((need) => (typeof need === "string" ? [need] : need));
  return alternatives
    .filter((any) => !any.some((each) => hello.features.includes(each)))
    .map((any) => any.join(" or "));
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The least multiple of a step that is also one of the engine's tick. */
export const onDeclaredTick = (step: Price, { tick = 1 }: Hello): Price => (step / gcd(step, tick)) * tick;
