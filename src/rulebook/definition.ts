import type { Arbitrary } from "fast-check";
import type { Clause } from "../../oracles/clause.js";
import type { SettingDefinition } from "../../oracles/market/definitions.js";
import type { Kind, Terms } from "../../oracles/market/events.js";
import type { OwnName } from "../../oracles/market/own-names.js";
import type { Parameters } from "../../oracles/parameters.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { EntryCheck, Rules, TradeCheck } from "../../oracles/rules.js";
import type { Property } from "../../properties/evidence/property.js";
import type { Generating } from "../../properties/family.js";
import type { Scenario } from "../../properties/generators/scenario.js";

/** A rulebook of one's own, as a change to another. */
export interface RulebookDefinition {
  readonly id: string;
  /** A built-in rulebook's id, a mixture such as `price-time+peg`, or another rulebook. */
  readonly extends: string | Rulebook;
  readonly title?: string;
  /** New clauses, or new words for inherited ones. */
  readonly clauses?: readonly Clause[];
  /** The clauses whose logic `rules` changes. They count as assumed, and keep only their invariants. */
  readonly amends?: readonly string[];
  /** The clauses that no longer hold at all. Their checks and properties go with them. */
  readonly repeals?: readonly string[];
  readonly parameters?: Partial<Parameters>;
  /** Given the inherited hooks, it gives those to replace. */
  readonly rules?: (inherited: Rules) => Partial<Rules>;
  /** By clause, a test that an order must pass. */
  readonly entry?: Readonly<Record<string, EntryCheck>>;
  /** By clause, a test that two orders must pass in order to trade. */
  readonly trade?: Readonly<Record<string, TradeCheck>>;
  /** New instructions, each a feature of the same name. A bare generator stands for `{ terms }`. */
  readonly instructions?: Readonly<Record<string, Arbitrary<Partial<Terms>> | InstructionDefinition>>;
  /** New kinds of peg, each a feature of the same name. */
  readonly kinds?: Readonly<Record<OwnName, KindDefinition>>;
  /** New settings. A clause must name each in its `settings`. */
  readonly settings?: Readonly<Record<OwnName, SettingDefinition>>;
  readonly properties?: readonly Property[];
  readonly scenarios?: readonly Scenario[];
  /** Its part in making random sessions. */
  readonly generating?: Generating;
}

/** An instruction, which an order carries in its `instructions`. */
export interface InstructionDefinition {
  /** Terms to lay over a generated order: the instruction itself, and any others that it calls for. */
  readonly terms: Arbitrary<Partial<Terms>>;
  /** The kinds of order that may have it. By default, all. `book.valid` refuses the rest. */
  readonly onlyOn?: readonly Kind[];
  /** The terms, times in force and other instructions that it may not go with. `book.valid` refuses those too. */
  readonly notWith?: readonly string[];
  /** The built-in clauses that do not hold while an order has it. Their invariants still do. */
  readonly exemptFrom?: readonly string[];
}

/** A kind of order whose price the hook `peggedPrice` gives. */
export interface KindDefinition {
  /** The clause that prices it. */
  readonly clause: string;
  /** The terms that only some kinds may have, such as `offset`, and that this one may. */
  readonly takes?: readonly (keyof Terms)[];
}

/** Each instruction in its full form. */
export const instructionsOf = ({ instructions = {} }: RulebookDefinition): [string, InstructionDefinition][] =>
  Object.entries(instructions).map(([name, each]) => [name, isGenerator(each) ? { terms: each } : each]);

export const isGenerator = (value: unknown): value is Arbitrary<Partial<Terms>> =>
  typeof (value as Arbitrary<unknown> | undefined)?.generate === "function";
