import { hasFamily } from "../../oracles/family.js";
import { isOwnName } from "../../oracles/market/own-names.js";
import { isDecimal } from "../../oracles/market/price.js";
import type { Parameters } from "../../oracles/parameters.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { UsageError } from "../errors.js";
import { didYouMean } from "../spelling.js";
import { instructionsOf, isGenerator, type RulebookDefinition } from "./definition.js";

// A rulebook may be plain JavaScript, and a misspelt name that was ignored would make a check that cannot fail.

export function requireKnown(what: string, names: readonly string[], known: Iterable<string>): void {
  const all = [...known];
  const unknown = names.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`there is no ${what} ${JSON.stringify(unknown)}${didYouMean(unknown, all)}`);
}

const FIELDS = {
  id: true,
  extends: true,
  title: true,
  clauses: true,
  amends: true,
  repeals: true,
  parameters: true,
  rules: true,
  entry: true,
  trade: true,
  instructions: true,
  kinds: true,
  settings: true,
  properties: true,
  scenarios: true,
  generating: true,
} satisfies Record<keyof RulebookDefinition, true>;

/** Without these an order book is not one. */
const ESSENTIAL = ["book.valid", "book.limit-price", "book.quantity", "book.cancel", "book.replace"];

export function refuseMistakes(definition: RulebookDefinition, base: Rulebook): void {
  const { id, entry = {}, trade = {}, clauses = [], amends = [], repeals = [] } = definition;
  const { properties = [], scenarios = [], kinds = {} } = definition;
  requireKnown("field of a rulebook named", Object.keys(definition), Object.keys(FIELDS));
  if (typeof id !== "string" || !/^[\w-]+$/.test(id) || rulebookNamed(id)) {
    throw new UsageError("a rulebook needs an id of its own, made of letters, digits and hyphens");
  }
  checkParameters(definition, base);
  requireKnown("rule", Object.keys(definition.rules?.(base.rules) ?? {}), Object.keys(base.rules));
  checkInstructions(definition, base);
  checkKinds(definition, base);
  checkSettings(definition, base);
  if (scenarios.some(({ aims, play }) => !aims?.length || typeof play !== "function"))
    throw new UsageError("a scenario needs the clauses that it `aims` at, and a function to `play`");
  requireKnown("clause", repeals, base.clauses.keys());
  const essential = repeals.find((each) => ESSENTIAL.includes(each));
  if (essential) throw new UsageError(`no order book can do without ${essential}: it may be amended, but not repealed`);
  const named = [
    ...Object.keys(entry),
    ...Object.keys(trade),
    ...amends,
    ...properties.map(({ clause }) => clause),
    ...scenarios.flatMap(({ aims }) => aims),
    ...Object.values(kinds).map(({ clause }) => clause),
    ...instructionsOf(definition).flatMap(([, { exemptFrom = [] }]) => exemptFrom),
  ];
  const inForce = [...base.clauses.keys(), ...clauses.map((clause) => clause.id)];
  requireKnown(
    "clause",
    named,
    inForce.filter((each) => !repeals.includes(each)),
  );
}

function checkParameters({ parameters = {} }: RulebookDefinition, base: Rulebook): void {
  requireKnown("parameter", Object.keys(parameters), Object.keys(base.parameters));
  for (const [name, value] of Object.entries(parameters)) {
    const isFit = typeof value === typeof base.parameters[name as keyof Parameters];
    if (!isFit || (typeof value === "number" && !(Number.isSafeInteger(value) && value > 0))) {
      throw new UsageError(
        `the parameter ${name} cannot be ${JSON.stringify(value)}. Write a price as dollars("0.005").`,
      );
    }
  }
}

function checkInstructions(definition: RulebookDefinition, { vocabulary, features }: Rulebook): void {
  const instructions = instructionsOf(definition);
  const kinds = ["limit", ...vocabulary.kinds.keys(), ...Object.keys(definition.kinds ?? {})];
  const others = [
    ...instructions.map(([name]) => name),
    ...[...features].filter((each) => !vocabulary.features.includes(each)),
  ];
  for (const [name, instruction] of instructions) {
    if (!isGenerator(instruction?.terms))
      throw new UsageError(
        `the instruction ${name} needs a generator of terms, such as fc.constant({ instructions: { ${name}: true } })`,
      );
    requireKnown("field of an instruction named", Object.keys(instruction), [
      "terms",
      "onlyOn",
      "notWith",
      "exemptFrom",
    ]);
    requireKnown("kind of order", instruction.onlyOn ?? [], kinds);
    const excludable = [...vocabulary.terms.keys(), "day", ...vocabulary.timesInForce.keys(), ...others];
    requireKnown("term, time in force or instruction", instruction.notWith ?? [], excludable);
  }
}

function requireOwnName(what: string, name: string, taken: { has(name: string): boolean }): void {
  if (!isOwnName(name)) {
    const example = `x-${name.replace(/^x-|[^\w-]/g, "").slice(0, 40)}`;
    throw new UsageError(
      `the name of a new ${what} is "x-" and then up to 40 letters, digits and hyphens, as in ${JSON.stringify(example)}`,
    );
  }
  if (taken.has(name)) throw new UsageError(`the rulebook that this extends has the ${what} ${name} already`);
}

function checkKinds({ kinds = {} }: RulebookDefinition, base: Rulebook): void {
  for (const [name, kind] of Object.entries(kinds)) {
    requireOwnName("kind", name, base.vocabulary.kinds);
    if (typeof kind?.clause !== "string") throw new UsageError(`the kind ${name} needs the \`clause\` that prices it`);
    requireKnown("field of a kind named", Object.keys(kind), ["clause", "takes"]);
    requireKnown("term", kind.takes ?? [], base.vocabulary.terms.keys());
    if (!hasFamily(base, "peg"))
      throw new UsageError(`a new kind is a peg, and ${base.id} has no pegs: extend "${base.builtOn}+peg"`);
  }
}

function checkSettings({ settings = {}, clauses = [] }: RulebookDefinition, { vocabulary }: Rulebook): void {
  for (const [name, setting] of Object.entries(settings)) {
    requireOwnName("setting", name, vocabulary.settings);
    const isDefined =
      setting?.type === "decimal"
        ? Array.isArray(setting.guesses) &&
          [setting.default, ...setting.guesses, ...(setting.tried ?? [])].every(isDecimalText)
        : Array.isArray(setting?.type) &&
          setting.type.length > 0 &&
          setting.type.every((each) => typeof each === "string");
    if (!isDefined) {
      throw new UsageError(
        `the setting ${name} needs a \`type\`: a list of strings, or "decimal" with a \`default\` and \`guesses\` as decimal strings`,
      );
    }
    if (setting.type !== "decimal") requireKnown(`value of ${name} named`, setting.tried ?? [], setting.type);
    if (!clauses.some((clause) => clause.settings?.some((each) => each === name)))
      throw new UsageError(`no clause names ${name} in its \`settings\`, so it would never be tried`);
  }
  const named = clauses.flatMap((clause) => clause.settings ?? []).filter(isOwnName);
  requireKnown("setting", named, [...vocabulary.settings.keys(), ...Object.keys(settings)]);
}

const isDecimalText = (value: unknown) => typeof value === "string" && isDecimal(value);
