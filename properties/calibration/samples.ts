import type { TermDefinition } from "../../oracles/market/definitions.js";
import type { Terms } from "../../oracles/market/events.js";
import type { Feature } from "../../oracles/market/features.js";
import { CENT, dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import type { Scope } from "../scope.js";
import { type Interview, isRejected, type Posed } from "./interview.js";
import { buy, cancel, quote, register, type Step, sell } from "./question.js";
import { bothWays } from "./reshape.js";

// Orders that use each feature. They are made from the families' definitions, so a new order type needs no list here.

export type Sample = Partial<Terms>;

/** A question about one order, which is the event at `index`. */
export interface Sampled extends Posed {
  readonly index: number;
}

const FIRM = "MMKR";
/** A value of each type that suits a buy of 300 shares near $10. */
const VALUES = { flag: true, text: FIRM, shares: 100, price: dollars("10.50"), amount: CENT, time: 15 * HOUR };

/** The terms that ask for a feature and nothing else, or a term that needs no feature. */
interface Piece {
  readonly feature?: Feature;
  readonly terms: Sample;
}

function piecesOf({ rulebook: { vocabulary } }: Scope): Piece[] {
  const ofTerm = ([name, { type, feature, plainer }]: [string, TermDefinition]): Piece[] => {
    if (typeof feature === "object") {
      return Object.entries(feature).map(([value, each]) => ({ feature: each, terms: { [name]: value } }));
    }
    if (typeof type !== "string" || !(type in VALUES)) return [];
    return [{ feature, terms: { [name]: (type === "text" && plainer?.[0]) || VALUES[type as "flag"] } }];
  };
  return [
    ...[...vocabulary.kinds.keys()].map((kind) => ({ feature: kind, terms: { kind } as Sample })),
    ...[...vocabulary.timesInForce.keys()].map((tif) => ({ feature: tif, terms: { tif } as Sample })),
    ...[...vocabulary.terms].flatMap(ofTerm),
  ];
}

const asked = (terms: Sample, price: string) =>
  buy("x", 300, (terms.kind ?? "limit") === "limit" ? price : undefined, terms);

/** What the order meets: enough to fill it, too little, nothing, and an offer beyond the away one. */
const SITUATIONS: readonly ((terms: Sample) => Step[])[] = [
  (terms) => [sell("a", 500, "10.02"), buy("b", 100, "9.95"), asked(terms, "10.02")],
  (terms) => [sell("a", 50, "10.02"), buy("b", 100, "9.95"), asked(terms, "10.02")],
  (terms) => [
    ...[sell("a", 100, "10.04"), buy("b", 100, "9.95"), asked(terms, "9.99")],
    ...[buy("c", 100, "9.99"), sell("d", 200, "9.99"), sell("e", 100, "10.00"), sell("f", 200, "9.95")],
  ],
  (terms) => [sell("a", 100, "10.12"), buy("b", 100, "9.95"), asked(terms, "10.12")],
];

/** A peg seldom reaches a displayed price. These let it fill, where the engine takes the order that it would meet. */
const PEG_SITUATIONS: typeof SITUATIONS = [
  (terms) => [
    sell("c", 100, "10.10"),
    buy("b", 100, "9.90"),
    sell("a", 500, undefined, { kind: terms.kind }),
    asked(terms, "10.02"),
  ],
  (terms) => [
    sell("c", 100, "10.10"),
    buy("b", 100, "9.80"),
    sell("a", 500, "9.90", { hidden: true }),
    asked(terms, "10.02"),
  ],
];

/** An order in each situation, as a buy and as a sell, wherever the reference accepts it. They are made on demand. */
export function* situations(interview: Interview, scope: Scope, terms: Sample): Generator<Sampled> {
  const market = [quote("9.90", "10.10"), ...(terms.firm ? [register(FIRM)] : [])].filter((step) =>
    interview.pose({ steps: [step] }, scope),
  );
  const isPeg = !["limit", "market"].includes(terms.kind ?? "limit");
  for (const situation of [...SITUATIONS, ...(isPeg ? PEG_SITUATIONS : [])]) {
    for (const steps of bothWays([...market, ...situation(terms), cancel("x")])) {
      const posed = interview.pose({ steps }, scope);
      const index = steps.findIndex((step) => step.type === "order" && step.id === "x");
      if (posed && !isRejected({ ...posed, answers: interview.expected(posed) }, index)) yield { ...posed, index };
      else if (situation === SITUATIONS[0]) return;
    }
  }
}

/** The first situation in which a refusal would show. An order that is cancelled whole may as well be rejected. */
export function firstSituation(interview: Interview, scope: Scope, terms: Sample): Sampled | undefined {
  for (const posed of situations(interview, scope, terms)) {
    const reports = interview.expected(posed)[posed.index]?.reports ?? [];
    const has = (wanted: string) => reports.some(({ type }) => type === wanted);
    if (has("trade") || !has("cancelled")) return posed;
  }
  return undefined;
}

/** For each feature, the plainest orders with it that the reference accepts: alone, or else with what it needs. */
export function samplesOf(interview: Interview, scope: Scope, only?: Feature): Map<Feature, Sample[]> {
  const usable = (feature: Feature) => scope.hello.features.includes(feature) && scope.rulebook.features.has(feature);
  const pieces = piecesOf(scope).filter(({ feature }) => feature === undefined || usable(feature));
  const samples = new Map<Feature, Sample[]>();
  for (const { feature, terms } of pieces) {
    if (feature === undefined || samples.has(feature) || feature !== (only ?? feature)) continue;
    const withOne = (more: Sample) => pieces.map((piece) => ({ ...more, ...piece.terms, ...terms }));
    for (const candidates of [[terms], withOne({}), withOne({ firm: FIRM })]) {
      const accepted = candidates.filter((each) => firstSituation(interview, scope, each));
      const size = (each: Sample) => Number("kind" in each);
      // A peg brings more with it than a flag does.
      const plainest = accepted.filter((each) => accepted.every((other) => size(each) <= size(other)));
      if (plainest.length === 0) continue;
      samples.set(feature, plainest.slice(0, 2));
      break;
    }
  }
  return samples;
}
