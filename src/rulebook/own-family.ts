import type { Market } from "../../oracles/engine/market.js";
import type { Family } from "../../oracles/family.js";
import type { Kind, Terms } from "../../oracles/market/events.js";
import { pegEntry } from "../../oracles/peg/rules.js";
import type { Amendment, Rulebook } from "../../oracles/rulebook.js";
import type { EntryCheck } from "../../oracles/rules.js";
import { type InstructionDefinition, instructionsOf, type RulebookDefinition } from "./definition.js";

/** A definition's logic and names as a family, on top of all that its base has. */
export function ownFamily(definition: RulebookDefinition, base: Rulebook, amendment: Amendment): Family {
  const kinds = Object.entries(definition.kinds ?? {});
  return {
    // No built-in family's name has a space, whatever the rulebook's id.
    name: `rulebook ${definition.id}`,
    layer: Math.max(1_000, ...base.families.map(({ layer }) => layer + 1)),
    features: [...instructionsOf(definition), ...kinds].map(([name]) => name),
    kinds: Object.fromEntries(kinds.map(([name, kind]) => [name, { ...kind, phrase: name }])),
    settings: definition.settings,
    amendments: () => [
      { ...amendment, entry: entryChecks(definition, base) },
      ...(definition.rules ? [WHOLE_FIGURES] : []),
    ],
  };
}

/** The definition's own checks, with those that its kinds and instructions imply. */
function entryChecks(definition: RulebookDefinition, base: Rulebook): Record<string, EntryCheck> {
  const checks = { ...definition.entry };
  const add = (clause: string, check: EntryCheck) => {
    const other = checks[clause] ?? base.entry[clause];
    checks[clause] = (...asked) => other?.(...asked) !== false && check(...asked);
  };
  for (const [name, { clause }] of Object.entries(definition.kinds ?? {})) add(clause, pegEntry(name as Kind));
  for (const [name, instruction] of instructionsOf(definition)) {
    if (!instruction.onlyOn && !instruction.notWith) continue;
    add(
      "book.valid",
      ({ terms }, { venue }) => terms.instructions?.[name] === undefined || admits(instruction, terms, venue.rulebook),
    );
  }
  return checks;
}

function admits({ onlyOn, notWith = [] }: InstructionDefinition, terms: Terms, { vocabulary }: Rulebook): boolean {
  const isPresent = (name: string) =>
    name === terms.tif ||
    Object.hasOwn(terms.instructions ?? {}, name) ||
    !vocabulary.everyAsked({ [name]: terms[name as keyof Terms] }, () => false);
  return onlyOn?.includes(terms.kind ?? "limit") !== false && !notWith.some(isPresent);
}

/** No message or case file can hold part of a share or of a micro-dollar, so logic that gives one is stopped there. */
const WHOLE_FIGURES: Amendment = {
  rules: (inherited) => ({
    reportObligations(market) {
      requireWhole(market);
      inherited.reportObligations(market);
    },
  }),
};

function requireWhole({ venue, watched }: Market): void {
  const check = (id: string, qty: number, price: number | null = null) => {
    if (!Number.isSafeInteger(qty)) throw new RangeError(`It gives order ${id} ${qty} shares, and sizes are whole.`);
    if (price !== null && !Number.isSafeInteger(price))
      throw new RangeError(`It gives order ${id} a price of ${price}, and prices are whole micro-dollars.`);
  };
  for (const report of venue.reports) {
    if (report.type === "trade") check(report.maker, report.qty, report.price);
    else if ("qty" in report) check(report.id, report.qty);
  }
  const named = venue.reports.flatMap((report) => ("id" in report && venue.orders.get(report.id)) || []);
  for (const { id, state, open, ranked, shown, display } of [...named, ...watched]) {
    if (state !== "resting") continue;
    check(id, open, ranked);
    check(id, shown, display);
  }
}
