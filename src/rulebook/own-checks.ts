import { sample } from "fast-check";
import type { Family } from "../../oracles/family.js";
import type { Event, Kind, OrderEvent, Terms } from "../../oracles/market/events.js";
import { plus } from "../../oracles/market/mirror.js";
import { isOwnName } from "../../oracles/market/own-names.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { termsCarried } from "../../oracles/vocabulary.js";
import type { Blaming, FamilyChecks, Generating } from "../../properties/family.js";
import { pegAndWalk } from "../../properties/peg/scenarios.js";
import { omit, withEvent } from "../../properties/shrink/edits.js";
import type { Pass } from "../../properties/shrink/removals.js";
import { LONGEST_TO_SIMPLIFY } from "../../properties/shrink/shrink.js";
import { UsageError } from "../errors.js";
import { instructionsOf, type RulebookDefinition } from "./definition.js";
import { requireKnown } from "./mistakes.js";

/** By instruction, some of the terms that its generator gives. */
type Samples = ReadonlyMap<string, readonly Partial<Terms>[]>;

/** How sessions aim at a definition's additions, and how their failures are shrunk and blamed. */
export function ownChecks(definition: RulebookDefinition, base: Rulebook, family: Family): FamilyChecks {
  const samples = samplesOf(definition, base);
  const walks = Object.entries(definition.kinds ?? {}).map(([name, { clause }]) => ({
    aims: [clause],
    play: pegAndWalk(name as Kind),
  }));
  return {
    family,
    scenarios: [...(definition.scenarios ?? []), ...walks],
    generating: generatingFor(definition, base, samples),
    shrinking: { passes: () => [plainerInstructions(samples)] },
    blaming: blamingFor(definition, family),
  };
}

function samplesOf(definition: RulebookDefinition, base: Rulebook): Samples {
  const instructions = instructionsOf(definition);
  const features = [...base.features, ...instructions.map(([name]) => name)];
  return new Map(
    instructions.map(([name, { terms }]) => {
      const drawn = sample(terms, { seed: 1, numRuns: 100 });
      if (drawn.some((each) => typeof each !== "object" || each === null))
        throw new UsageError(
          `the instruction ${name} must generate terms, such as { instructions: { ${name}: true } }`,
        );
      requireKnown(
        "instruction",
        drawn.flatMap((each) => Object.keys(each.instructions ?? {})),
        features,
      );
      return [name, drawn];
    }),
  );
}

function generatingFor(
  { generating = {}, kinds = {} }: RulebookDefinition,
  base: Rulebook,
  samples: Samples,
): Generating {
  const builtInFeatures = (terms: Partial<Terms>) => base.vocabulary.featuresOf(omit(terms, "instructions"));
  // An instruction may share its name with a built-in feature. An engine that declares the one has not declared the other.
  const shadowed = [...samples].flatMap(([name, drawn]) =>
    base.features.has(name) || drawn.some((terms) => builtInFeatures(terms).includes(name)) ? [] : name,
  );
  const isShadowed = (event: Event) =>
    shadowed.length > 0 &&
    (event.type === "order" || event.type === "replace"
      ? builtInFeatures(event).some((feature) => shadowed.includes(feature))
      : false);
  return {
    ...generating,
    addTerms(terms, draw) {
      const { script, side, uses } = draw;
      const kind = isOwnName(terms.kind) ? kinds[terms.kind] : undefined;
      if (kind && uses("hidden", 35)) terms.hidden = true;
      if (kind?.takes?.includes("offset") && script.random.percent(45))
        terms.offset = plus(side, 0, script.random.between(-2, 2) * script.tick());
      generating.addTerms?.(terms, draw);
    },
    isUnsettled: (event, exchange) => isShadowed(event) || generating.isUnsettled?.(event, exchange) === true,
  };
}

type Value = NonNullable<Terms["instructions"]>[string];

const plainerFirst = (a: Value, b: Value) =>
  typeof a === "number" && typeof b === "number" ? Math.abs(a) - Math.abs(b) : String(a) < String(b) ? -1 : 1;

/** Leaves out one instruction of several, or gives it a plainer value among those that its generator gives. */
function plainerInstructions(samples: Samples): Pass {
  const values = [...samples].map(([name, drawn]) => {
    const seen = new Set(drawn.flatMap(({ instructions }) => instructions?.[name] ?? []));
    return [name, [...seen].sort(plainerFirst)] as const;
  });
  return function* (session) {
    for (const [index, event] of session.events.entries()) {
      if (event.type !== "order") continue;
      const { instructions = {} } = event;
      const withThese = (others: typeof instructions) => withEvent(session, index, { ...event, instructions: others });
      for (const [name, candidates] of values) {
        const value = instructions[name];
        if (value === undefined) continue;
        if (Object.keys(instructions).length > 1) yield withThese(omit(instructions, name));
        for (const other of candidates.filter((each) => each !== value && plainerFirst(each, value) < 0).slice(0, 12))
          yield withThese({ ...instructions, [name]: other });
      }
    }
  };
}

/** A shrunk case that cannot do without a new instruction or kind is about that one's clause. */
const blamingFor = ({ clauses = [] }: RulebookDefinition, { features = [] }: Family): Blaming => ({
  decides({ session: { events }, expected }, _difference, rulebook) {
    if (events.length > LONGEST_TO_SIMPLIFY) return undefined;
    const clausesOf = (order: OrderEvent) =>
      termsCarried({ kind: order.kind, instructions: order.instructions }, rulebook).flatMap(
        ({ name, value, clause }) =>
          clause !== undefined && features.includes(name === "kind" ? String(value) : name) ? clause : [],
      );
    const governing = events.flatMap((event) => (event.type === "order" ? clausesOf(event) : [])).at(-1);
    const noted = expected.at(-1)?.notes.findLast(({ clause }) => clauses.some(({ id }) => id === clause));
    return governing && (noted?.clause ?? governing);
  },
});
