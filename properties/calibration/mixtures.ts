import type { Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { basisIn } from "../../oracles/rulebook.js";
import { mixtureOf } from "../generators/declared.js";
import { type Conclusion, cutAfter, unexplained } from "./conclusion.js";
import { type Asked, type Interview, isRejected } from "./interview.js";
import { firstSituation, type Sample, type Sampled, samplesOf, situations } from "./samples.js";

type Pair = readonly [Feature, Feature];

interface Tried extends Asked {
  readonly index: number;
  readonly features: readonly Feature[];
  readonly refused: boolean;
}

const pairsOf = <T>(items: readonly T[]): [T, T][] =>
  items.flatMap((first, place) => items.slice(place + 1).map((second): [T, T] => [first, second]));

const holds = ({ features }: Tried, pair: readonly Feature[]) => pair.every((feature) => features.includes(feature));
const keyOf = (terms: Sample) => JSON.stringify(Object.entries(terms).sort());

/** Finds the pairs of features that the engine always refuses in one order, though it takes each without the other. */
export async function findMixtures(interview: Interview): Promise<{ conclusions: Conclusion[]; taken: Tried[] }> {
  const screened = screening(interview);
  const tried = await tryAll(
    interview,
    [...screened.values()].map(({ posed }) => posed),
  );
  const suspects = [...screened.values()].filter((_, place) => tried[place]?.refused);
  // With each time in force, since a refused pair with `day` in it would otherwise hide the others.
  const variants = suspects.flatMap(({ terms }) =>
    [undefined, "ioc", "fok"].map((tif) => (terms.tif || !tif ? terms : ({ ...terms, tif } as Sample))),
  );
  for (const terms of new Map(variants.map((each) => [keyOf(each), each])).values()) {
    const posed = interview.scopes.flatMap((scope, place) =>
      place === 0 || !firstSituation(interview, interview.scopes[0] ?? scope, terms)
        ? [...situations(interview, scope, terms)]
        : (firstSituation(interview, scope, terms) ?? []),
    );
    if (tried.some(({ breakdown }) => breakdown?.clause === "engine.timeout")) break;
    tried.push(...(await tryAll(interview, posed)));
  }

  const conclusions: Conclusion[] = [];
  let open = tried.filter(({ refused }) => refused);
  for (let pair = bestPair(interview, tried, open); pair; pair = bestPair(interview, tried, open)) {
    const found = pair;
    const shown = open.find((each) => holds(each, found)) as Tried;
    open = open.filter((each) => !holds(each, found));
    const filed = filedTogether(interview, pair);
    if (filed) {
      const remark = `The engine refuses ${pair.join(" with ")}, but the filed text of ${filed} is about such orders.`;
      conclusions.push(unexplained(interview, "without", remark, shown));
    } else {
      interview.learn({ without: [...(interview.hello.without ?? []), pair] });
      const evidence = [cutAfter(shown, shown.index)];
      conclusions.push({ outcome: "declared", subject: "without", value: pair.join(" with "), evidence });
    }
  }
  conclusions.push(...leftOver(interview, [...open, ...tried.filter(({ breakdown }) => breakdown)], tried));
  return { conclusions, taken: tried.filter(isTaken) };
}

/** One order for each feature and for each two, under the first rulebook that accepts it. */
function screening(interview: Interview): Map<string, { terms: Sample; posed: Sampled }> {
  const screened = new Map<string, { terms: Sample; posed: Sampled }>();
  for (const scope of interview.scopes) {
    const singles = [...samplesOf(interview, scope).values()].flat();
    for (const terms of [...singles, ...pairsOf(singles).map(([a, b]) => ({ ...a, ...b }))]) {
      const posed = screened.has(keyOf(terms)) ? undefined : firstSituation(interview, scope, terms);
      if (posed) screened.set(keyOf(terms), { terms, posed });
    }
  }
  return screened;
}

async function tryAll(interview: Interview, questions: readonly Sampled[]): Promise<Tried[]> {
  return (await interview.ask(questions)).map((asked) => ({
    ...asked,
    features: mixtureOf(asked.session.events[asked.index] as Terms, asked.scope.rulebook),
    // The protocol lets an engine reject an order that would be cancelled whole, which is then no refusal.
    refused: isRejected(asked, asked.index) && !interview.agrees(cutAfter(asked, asked.index)),
  }));
}

const isTaken = (tried: Tried) => !tried.breakdown && !isRejected(tried, tried.index);

/** The pair that accounts for the most of the refusals that are still open, and that nothing contradicts. */
function bestPair(interview: Interview, tried: readonly Tried[], open: readonly Tried[]): Pair | undefined {
  const pairs = new Map(open.flatMap(({ features }) => pairsOf(features)).map((pair) => [String(pair), pair]));
  const isClean = (pair: Pair) =>
    pair.every((feature) => feature === "day" || tried.some((each) => isTaken(each) && holds(each, [feature]))) &&
    tried.every((each) => !holds(each, pair) || interview.refusesCleanly(each, each.index));
  const covered = (pair: Pair) => open.filter((each) => holds(each, pair)).length;
  return [...pairs.values()].sort((a, b) => covered(b) - covered(a)).find(isClean);
}

/** A filed clause that could not be checked if these two never met. */
function filedTogether({ scopes }: Interview, pair: Pair): string | undefined {
  for (const { rulebook } of scopes) {
    for (const clause of rulebook.clauses.values()) {
      const needs = clause.needs ?? [];
      if (basisIn(rulebook, clause) === "filed" && pair.every((feature) => needs.includes(feature))) return clause.id;
    }
  }
  return undefined;
}

const named = ({ features }: Tried) => features.filter((feature) => feature !== "day");

/** Leaves out each order that has all the features of a plainer one. */
function plainest(orders: readonly Tried[]): Tried[] {
  const kept: Tried[] = [];
  for (const each of orders.toSorted((a, b) => named(a).length - named(b).length)) {
    if (!kept.some((earlier) => holds(each, named(earlier)))) kept.push(each);
  }
  return kept;
}

/** Each plainest order that broke the engine, or that it refused for no reason that a pair can give. */
function leftOver(interview: Interview, wrong: readonly Tried[], tried: readonly Tried[]): Conclusion[] {
  return plainest(wrong).map((each) => {
    const sometimes = tried.some((other) => isTaken(other) && holds(other, named(each)));
    const remark = each.breakdown
      ? "The engine broke down in a session with such an order."
      : sometimes
        ? "The engine refuses some such orders and takes others."
        : "The engine declares this, but refuses it, and no pair of features cleanly accounts for that.";
    return unexplained(interview, named(each).join(" with "), remark, each);
  });
}

/** Lists the plainest orders that the engine takes and then mishandles, under all that has been learned. */
export async function findMishandled(
  interview: Interview,
  taken: readonly Tried[],
  found: readonly Conclusion[],
): Promise<Conclusion[]> {
  // A setting that no value fits has been listed, and is not listed again for each order that it touches.
  const listed = found.filter(({ outcome }) => outcome === "unexplained").map(({ subject }) => subject);
  const turnsOnListed = (tried: Tried) =>
    [...tried.scope.rulebook.vocabulary.settings].some(
      ([name, { type }]) => listed.includes(name) && type !== "decimal" && interview.outcomes(tried, name, type) > 1,
    );
  const isWrong = (tried: Tried) => !interview.agrees(tried) && interview.maySend(tried) && !turnsOnListed(tried);
  // Each feature is tried alone in every situation, so that a fault is not laid to a pair in which it first showed.
  const alone = new Map<Feature, Sampled[]>();
  for (const scope of interview.scopes) {
    for (const feature of scope.hello.features.filter((each) => !alone.has(each))) {
      const [terms] = samplesOf(interview, scope, feature).get(feature) ?? [];
      if (terms) alone.set(feature, [...situations(interview, scope, terms)]);
    }
  }
  const more = await tryAll(interview, [...alone.values()].flat());
  const remark = "The engine takes such an order, but does not go on as the reference does.";
  return plainest([...more.filter(isTaken), ...taken].filter(isWrong)).map((each) =>
    unexplained(interview, named(each).join(" with "), remark, each),
  );
}
