import type { Arbitrary } from "fast-check";
import type { Clause } from "../oracles/clause.js";
import type { Terms } from "../oracles/market/events.js";
import type { Parameters } from "../oracles/parameters.js";
import { type Amendment, extend, type Rulebook } from "../oracles/rulebook.js";
import { RULEBOOKS, rulebookNamed, whyNotComposed } from "../oracles/rulebooks.js";
import type { Property } from "../properties/evidence/property.js";
import type { CheckableRulebook } from "../properties/scope.js";
import { UsageError } from "./errors.js";
import { didYouMean } from "./spelling.js";

/** A rulebook of one's own, as a change to another. */
export interface RulebookDefinition
  extends Pick<Amendment, "title" | "parameters" | "rules" | "entry" | "trade" | "clauses"> {
  readonly id: string;
  /** A built-in rulebook's id, a mixture such as `price-time+peg`, or another rulebook. */
  readonly extends: string | Rulebook;
  /** The clauses whose logic `rules` changes. Their built-in properties are dropped, and they are no longer filed. */
  readonly amends?: readonly string[];
  /** New order instructions. Each generates terms to lay over a limit order, and is a feature of the same name. */
  readonly instructions?: Readonly<Record<string, Arbitrary<Partial<Terms>>>>;
  readonly properties?: readonly Property[];
}

const ON_THE_TICK = ["nms.tick", "book.maker-price", "edge.half-tick", "mdo.", "qdp.defaults", "mmpeg.price", "lot."];
const BANDS = ["quoting.", "mmpeg.", "pilot.mm-peg-rounding"];

/** The clauses, or families, whose text or properties state each figure. */
const STATED_IN: Readonly<Record<keyof Parameters, readonly string[]>> = {
  maxQty: ["book.valid"],
  tick: ON_THE_TICK,
  subDollarTick: ON_THE_TICK,
  collarAmount: ["edge.collar", "pilot.collar"],
  collarPercent: ["edge.collar", "pilot.collar"],
  qdpDurationNs: ["qdp.duration", "qdp.trigger", "qdp.cancel", "qdp.ranked-only", "mdo.discretion"],
  pilotFrom: ["pilot."],
  pilotTo: ["pilot."],
  pilotTick: ["pilot.", "mmpeg.price"],
  retailTick: ["pilot.retail"],
  blockShares: ["pilot.trade-at"],
  blockValue: ["pilot.trade-at"],
  tier1: BANDS,
  tier1Wide: BANDS,
  tier2: BANDS,
  tier2SubDollar: BANDS,
  triggerLess: BANDS,
  triggerOutOfEffect: BANDS,
  triggerAbsent: BANDS,
};

function requireKnown(what: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`there is no ${what} ${JSON.stringify(unknown)}${didYouMean(unknown, known)}`);
}

const FIELDS = [
  "id",
  "extends",
  "title",
  "parameters",
  "rules",
  "entry",
  "trade",
  "clauses",
  "amends",
  "instructions",
  "properties",
];

function check(definition: RulebookDefinition, base: Rulebook): void {
  const { id, parameters = {}, entry = {}, trade = {}, clauses = [], amends = [], properties = [] } = definition;
  requireKnown("field of a rulebook named", Object.keys(definition), FIELDS);
  if (typeof id !== "string" || !/^[\w-]+$/.test(id) || rulebookNamed(id)) {
    throw new UsageError("a rulebook needs an id of its own, made of letters, digits and hyphens");
  }
  requireKnown("parameter", Object.keys(parameters), Object.keys(base.parameters));
  for (const [name, value] of Object.entries(parameters)) {
    const isFit = typeof value === typeof base.parameters[name as keyof Parameters];
    if (!isFit || (typeof value === "number" && !(Number.isSafeInteger(value) && value > 0))) {
      throw new UsageError(
        `the parameter ${name} cannot be ${JSON.stringify(value)}. Write a price as dollars("0.005").`,
      );
    }
  }
  requireKnown("rule", Object.keys(definition.rules?.(base.rules) ?? {}), Object.keys(base.rules));
  const named = [...Object.keys(entry), ...Object.keys(trade), ...amends, ...properties.map(({ clause }) => clause)];
  requireKnown("clause", named, [...base.clauses.keys(), ...clauses.map((clause) => clause.id)]);
}

/** Makes a rulebook for `--rulebook FILE`. A file default-exports it. */
export function defineRulebook(definition: RulebookDefinition): CheckableRulebook {
  const { extends: parent, instructions = {}, properties = [], ...amendment } = definition;
  const refusal = typeof parent === "string" && whyNotComposed(parent);
  if (refusal) throw new UsageError(refusal);
  if (typeof parent !== "object" && !rulebookNamed(String(parent)))
    requireKnown(
      "built-in rulebook",
      [String(parent)],
      RULEBOOKS.map(({ id }) => id),
    );
  const base: CheckableRulebook = typeof parent === "object" ? parent : (rulebookNamed(parent) as Rulebook);
  check(definition, base);
  const { id, parameters = {}, entry = {}, trade = {}, clauses = [], amends = [] } = amendment;
  const stated = Object.keys(parameters).flatMap((name) => STATED_IN[name as keyof Parameters]);
  const replaced = [...amends, ...Object.keys(entry), ...Object.keys(trade), ...clauses.map((clause) => clause.id)];
  const amended = [...base.clauses.values()].filter(
    (clause) => replaced.includes(clause.id) || stated.some((start) => clause.id.startsWith(start)),
  );
  const reworded = amended.map(
    (clause): Clause => ({ ...clause, rule: `${clause.rule} (As in ${base.id}, but for what ${id} changes.)` }),
  );
  const rulebook = extend(base, {
    title: `A change to ${base.id}`,
    ...amendment,
    clauses: [...reworded, ...clauses],
    // Those that the author named go first, since a diff takes the first as the decisive one.
    amends: [...replaced.filter((name) => base.clauses.has(name)), ...amended.map((clause) => clause.id)],
    features: Object.keys(instructions),
  });
  return {
    ...rulebook,
    checks: base.checks,
    generators: { ...base.generators, ...instructions },
    properties: [...(base.properties ?? []), ...properties],
  };
}
