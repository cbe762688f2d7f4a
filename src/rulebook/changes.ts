import type { Rules } from "../../oracles/rules.js";
import type { Change, CheckableRulebook } from "../../properties/scope.js";
import { omit } from "../../properties/shrink/edits.js";
import type { RulebookDefinition } from "./definition.js";
import { clausesStating } from "./stated-in.js";

type Build = (definition: RulebookDefinition, base: CheckableRulebook) => CheckableRulebook;

/** A definition as separate pieces, each of which can be undone alone. A diff tells by these which one it has met. */
export function changesIn(definition: RulebookDefinition, base: CheckableRulebook, build: Build): Change[] {
  const { parameters = {}, entry = {}, trade = {}, rules, amends = [], clauses = [], repeals = [] } = definition;
  const less = (fields: Partial<RulebookDefinition>) => () => build({ ...definition, ...fields }, base);
  const worded = clauses.map(({ id }) => id);
  // A clause that a parameter or a check accounts for is the less likely to be what a hook is about.
  const accounted = [
    ...Object.keys({ ...entry, ...trade }),
    ...Object.keys(parameters).flatMap((name) => clausesStating(name, base)),
  ];
  const unaccounted = worded.filter((id) => !accounted.includes(id));
  const ofHooks = [...new Set([...amends, ...unaccounted, ...repeals])];
  return [
    ...Object.keys(parameters).map((name): Change => {
      const stating = clausesStating(name, base);
      const named = stating.filter((id) => worded.includes(id) && !amends.includes(id));
      return {
        name: `the parameter ${name}`,
        clauses: named.length > 0 ? named : stating.slice(0, 1),
        undone: less({ parameters: omit(parameters, name) }),
      };
    }),
    ...Object.keys(entry).map((id) => ({
      name: `the entry check of ${id}`,
      clauses: [id],
      undone: less({ entry: omit(entry, id) }),
    })),
    ...Object.keys(trade).map((id) => ({
      name: `the trade check of ${id}`,
      clauses: [id],
      undone: less({ trade: omit(trade, id) }),
    })),
    ...repeals.map((id) => ({
      name: `the repeal of ${id}`,
      clauses: [id],
      undone: less({ repeals: repeals.filter((each) => each !== id) }),
    })),
    ...Object.keys(rules?.(base.rules) ?? {}).map((hook) => ({
      name: `the hook ${hook}`,
      clauses: ofHooks.length > 0 ? ofHooks : worded,
      undone: less({ rules: (inherited: Rules) => omit(rules?.(inherited) ?? {}, hook) }),
    })),
    ...(base.changes ?? []).map((change) => ({ ...change, undone: () => build(definition, change.undone()) })),
  ];
}
