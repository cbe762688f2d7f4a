import { type Clause, familyOf } from "../oracles/clause.js";
import { withFamily } from "../oracles/family.js";
import { BUILT_IN_IDS, RULEBOOKS, rulebookNamed, whyNotComposed } from "../oracles/rulebooks.js";
import type { CheckableRulebook } from "../properties/scope.js";
import { UsageError } from "./errors.js";
import { changesIn } from "./rulebook/changes.js";
import { instructionsOf, type RulebookDefinition } from "./rulebook/definition.js";
import { refuseMistakes, requireKnown } from "./rulebook/mistakes.js";
import { ownChecks } from "./rulebook/own-checks.js";
import { ownFamily } from "./rulebook/own-family.js";
import { clausesStating } from "./rulebook/stated-in.js";

/** Makes a rulebook for `--rulebook FILE`. A file default-exports it. */
export function defineRulebook(definition: RulebookDefinition): CheckableRulebook {
  const base = baseOf(definition);
  refuseMistakes(definition, base);
  return build(definition, base);
}

function baseOf({ extends: parent }: RulebookDefinition): CheckableRulebook {
  if (typeof parent === "object") return parent;
  const refusal = whyNotComposed(String(parent));
  if (refusal) throw new UsageError(refusal);
  const base = rulebookNamed(String(parent));
  if (!base) requireKnown("built-in rulebook", [String(parent)], BUILT_IN_IDS);
  return base as CheckableRulebook;
}

/** The definition becomes one more family, with its checks, just as a built-in one is. */
function build(definition: RulebookDefinition, base: CheckableRulebook): CheckableRulebook {
  const { id, title = `A change to ${base.id}`, parameters = {}, rules, entry = {}, trade = {}, repeals } = definition;
  const { clauses = [], amends = [], properties = [] } = definition;
  const named = [...amends, ...Object.keys(entry), ...Object.keys(trade), ...clauses.map((clause) => clause.id)];
  const stated = Object.keys(parameters).flatMap((name) => clausesStating(name, base));
  const amended = [...new Set([...named, ...stated])].flatMap((each) => base.clauses.get(each) ?? []);
  const reworded = amended.map(
    (clause): Clause => ({ ...clause, rule: `${clause.rule} (As in ${base.id}, but for what ${id} changes.)` }),
  );
  const family = ownFamily(definition, base, {
    id,
    title,
    parameters,
    rules,
    trade,
    repeals,
    clauses: [...reworded, ...clauses.map((clause) => withNeeds(clause, definition))],
    amends: amended.map((clause) => clause.id),
  });
  const instructions = instructionsOf(definition);
  const exemptions = new Map(base.exemptions);
  for (const [name, { exemptFrom = [] }] of instructions) {
    for (const clause of exemptFrom) exemptions.set(clause, [...(exemptions.get(clause) ?? []), name]);
  }
  const added = clauses.filter((clause) => !base.clauses.has(clause.id) && !isBorrowed(clause));
  return {
    ...withFamily(base, family),
    checks: [...(base.checks ?? []), ownChecks(definition, base, family)],
    generators: { ...base.generators, ...Object.fromEntries(instructions.map(([name, { terms }]) => [name, terms])) },
    properties: [...(base.properties ?? []), ...properties].filter(({ clause }) => !repeals?.includes(clause)),
    added: new Set([...(base.added ?? []), ...added.map((clause) => clause.id)]),
    exemptions,
    changes: changesIn(definition, base, build),
  };
}

/** The clause of a new kind cannot be checked on an engine that has none of its kinds. */
function withNeeds(clause: Clause, { kinds = {} }: RulebookDefinition): Clause {
  const names = Object.entries(kinds).flatMap(([name, kind]) => (kind.clause === clause.id ? name : []));
  return clause.needs || names.length === 0 ? clause : { ...clause, needs: names.length === 1 ? names : [names] };
}

/** A built-in clause that is copied word for word brings its properties and scenarios. A namesake does not. */
function isBorrowed({ id, rule }: Clause): boolean {
  const homes = [...RULEBOOKS, ...RULEBOOKS.map((base) => rulebookNamed(`${base.id}+${familyOf(id)}`))];
  return homes.some((home) => home?.clauses.get(id)?.rule === rule);
}
