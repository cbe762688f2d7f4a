import type { Event } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import type { Settings } from "../../oracles/market/settings.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { FAMILIES, FEATURES, SETTINGS } from "../../oracles/vocabulary.js";
import { CHECKS } from "../checks.js";
import type { Scope } from "../scope.js";
import { type Conclusion, cutAfter } from "./conclusion.js";
import type { Asked, Interview, Posed } from "./interview.js";
import { buy, cancel, quote, register, type Step, sell } from "./question.js";
import { DECREASES, OTHER_REPLACES } from "./replaces.js";
import { bothWays } from "./reshape.js";
import { samplesOf, situations } from "./samples.js";

/** Questions that a feature would let a run ask. The answer at `index` shows the feature best. */
type Trial = readonly (Posed & { readonly index: number })[];

const USED_ID = [buy("a", 100, "10.00"), buy("b", 100, "9.99"), sell("a", 100, "10.00"), cancel("a")];
const invalid = (order: Step) => [buy("a", 100, "10.00"), buy("b", 100, "9.99"), order, cancel("c"), cancel("a")];

/**
 * The features that no term of an order shows, the wider before the narrower. The third event tells.
 * `restart` is not among them, since an engine that ignores the event answers just as one that restores itself does.
 */
const REQUESTS: Readonly<Record<string, { sessions: Step[][]; within?: Feature }>> = {
  book: { sessions: [[buy("a", 100, "10.00"), buy("b", 200, "10.01"), sell("c", 100, "10.00")]] },
  depth: {
    sessions: [[buy("a", 100, "10.00"), buy("b", 200, "10.01"), { ...sell("c", 100, "10.00"), depth: true }]],
  },
  replace: { sessions: [...OTHER_REPLACES, ...DECREASES] },
  reduce: { sessions: DECREASES, within: "replace" },
  validation: {
    sessions: [invalid(sell("c", 0, "10.00")), invalid(buy("c", 100, "0")), invalid(sell("c", 100)), USED_ID],
  },
  "unique-ids": { sessions: [USED_ID], within: "validation" },
  sliding: {
    sessions: [[quote("9.90", "10.00"), buy("a", 100, "9.95"), buy("b", 100, "10.02"), sell("c", 100, "10.00")]],
  },
  halts: { sessions: [[buy("a", 100, "10.00"), { type: "status", state: "halted" }, sell("b", 100, "10.00")]] },
  quoting: {
    sessions: [[quote("10.00", "10.02"), register("F"), buy("a", 100, "9.99", { firm: "F", obligation: true })]],
  },
  registration: {
    sessions: [[quote("10.00", "10.02"), register("F"), { type: "firm", firm: "F", symbols: [], clearing: "none" }]],
  },
};

const DEMONSTRATIONS = new Map(CHECKS.flatMap(({ demonstrations = {} }) => Object.entries(demonstrations)));

/** What is not declared may well break the engine. That is no fault, but each time costs a restart. */
const MOST_BREAKDOWNS = 8;

/** Tries the features that the engine does not declare, and names those that it handles as the reference does. */
export async function suggest(interview: Interview): Promise<Conclusion[]> {
  const conclusions: Conclusion[] = [];
  const found: Feature[] = [];
  let breakdowns = 0;
  for (const feature of new Set([...Object.keys(REQUESTS), ...FEATURES])) {
    const within = REQUESTS[feature]?.within;
    const has = (each: Feature) => interview.hello.features.includes(each) || found.includes(each);
    const offered = interview.scopes.some(({ rulebook }) => rulebook.features.has(feature));
    if ((has(feature) && offered) || (within && has(within)) || breakdowns >= MOST_BREAKDOWNS) continue;
    const scope = scopeWith(interview, feature, found);
    const trial = scope ? trialOf(interview, scope, feature) : [];
    const asked = await askWhileRight(interview, trial);
    const breakdown = asked.at(-1)?.breakdown?.clause;
    if (breakdown) breakdowns += breakdown === "engine.timeout" ? MOST_BREAKDOWNS : 1;
    const shown = trial.findIndex(
      (posed) => feature in REQUESTS || DEMONSTRATIONS.has(feature) || matters(interview, posed, feature),
    );
    const evidence = asked[shown];
    if (!scope || !evidence || asked.length < trial.length || !isRight(interview, asked.at(-1) as Asked)) continue;
    if (feature !== "market" && asked.every((each) => takesForMarket(interview, each, feature))) continue;
    found.push(feature);
    const declared = interview.hello.features.includes(feature);
    const remark = offered
      ? `Add ${feature} to the features to have it checked.`
      : `Declare the rulebook ${scope.rulebook.id}${declared ? "" : ` and the feature ${feature}`} to have it checked.`;
    const index = trial[shown]?.index ?? 0;
    conclusions.push({ outcome: "suggested", subject: feature, remark, evidence: [cutAfter(evidence, index)] });
  }
  return conclusions;
}

/** A rulebook of the engine's that offers a feature, or else its first with the smallest family that does. */
function scopeWith({ scopes, hello }: Interview, feature: Feature, found: readonly Feature[]): Scope | undefined {
  const features = [...hello.features, ...found, feature];
  const base = scopes.find(({ rulebook }) => rulebook.features.has(feature));
  if (base) return { ...base, hello: { ...hello, features } };
  const first = scopes[0] as Scope;
  const [rulebook] = FAMILIES.flatMap(({ name }) => rulebookNamed(`${first.rulebook.builtOn}+${name}`) ?? [])
    .filter((each) => each.features.has(feature))
    .sort((a, b) => a.clauses.size - b.clauses.size);
  // An engine with no away market has no use for what needs one.
  if (!rulebook || rulebook.clauses.has("nms.tick") !== first.rulebook.clauses.has("nms.tick")) return undefined;
  // The engine is still told the rulebook that it declared.
  const mixture = { ...rulebook, builtOn: first.rulebook.builtOn };
  return { ...first, rulebook: mixture, hello: { ...hello, features } };
}

function trialOf(interview: Interview, scope: Scope, feature: Feature): Trial {
  const requests = (REQUESTS[feature]?.sessions ?? DEMONSTRATIONS.get(feature))?.flatMap(bothWays);
  if (requests) {
    return requests
      .flatMap((steps) => interview.pose({ steps }, scope) ?? [])
      .map((posed) => ({ ...posed, index: feature in REQUESTS ? 2 : posed.session.events.length - 1 }));
  }
  const [terms] = samplesOf(interview, scope, feature).get(feature) ?? [];
  return terms ? [...situations(interview, scope, terms)] : [];
}

/** A feature's settings are worked out only once it is declared, so here any one of them may have any value. */
const ALTERNATIVES: readonly Partial<Settings>[] = [
  {},
  ...[...SETTINGS].flatMap(([name, { type }]) => (type === "decimal" ? [] : type.map((value) => ({ [name]: value })))),
];

const isRight = (interview: Interview, asked: Asked) =>
  !asked.breakdown && ALTERNATIVES.some((settings) => interview.agrees(asked, settings));

async function askWhileRight(interview: Interview, trial: Trial): Promise<Asked[]> {
  const asked: Asked[] = [];
  for (const posed of trial) {
    asked.push(...(await interview.ask([posed])));
    if (!isRight(interview, asked.at(-1) as Asked)) break;
  }
  return asked;
}

/** An engine that knows no pegs may take any order with no price for a market order, and a market peg acts much like one. */
function takesForMarket(interview: Interview, asked: Asked, kind: Feature): boolean {
  const { session, scope } = asked;
  if (!scope.rulebook.vocabulary.kinds.has(kind)) return false;
  const events = session.events.map((event) =>
    event.type === "order" && event.kind === kind ? { ...event, kind: "market" as const } : event,
  );
  return interview.agrees({ ...asked, session: { ...session, events } });
}

/** Whether an engine that ignored the feature's terms, as it may any unknown field, would answer otherwise. */
function matters(interview: Interview, posed: Trial[number], feature: Feature): boolean {
  const { scope, session, index } = posed;
  const { vocabulary } = scope.rulebook;
  const others = Object.entries(session.events[index] as Event).filter(
    ([name, value]) => !vocabulary.featuresOf({ [name]: value }).includes(feature),
  );
  const events = session.events.with(index, Object.fromEntries(others) as Event);
  const ignoring = interview.expected({ scope, session: { ...session, events } });
  return !interview.agrees({ ...posed, answers: ignoring });
}
