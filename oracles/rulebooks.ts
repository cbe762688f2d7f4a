import { BOOK_RULES } from "./book/rules.js";
import { type Clause, familyOf } from "./clause.js";
import { type Family, withFamily } from "./family.js";
import { memoized } from "./market/memoized.js";
import type { Settings } from "./market/settings.js";
import { Vocabulary } from "./market/terms.js";
import { PARAMETERS } from "./parameters.js";
import type { Rulebook } from "./rulebook.js";
import { DEFAULT_SETTINGS, FAMILIES, type FamilyName, VOCABULARY } from "./vocabulary.js";

interface Base extends Pick<Rulebook, "id" | "date" | "title"> {
  readonly families: readonly FamilyName[];
}

const EDGX = ["edge", "mmpeg", "registration"] as const;

const EDGA_2025: Base = {
  id: "edga-2025",
  date: "2025-12-02",
  title: "EDGA's round lots, MDOs and QDP",
  families: [...EDGX, "qdp", "lot"],
};

/** Each is one filing on top of the shared base, not a venue's whole rulebook on some date. */
const BASES: readonly Base[] = [
  { id: "price-time", date: "2025-12-02", title: "Any order book with price-time priority", families: [] },
  { id: "nsx-2010", date: "2010-12-15", title: "NSX's market-maker quoting obligations", families: ["quoting"] },
  {
    id: "edgx-2015",
    date: "2016-01-13",
    title: "EDGX's market-maker registration and quoting obligations",
    families: EDGX,
  },
  {
    id: "edga-2016",
    date: "2017-03-15",
    title: "EDGA's order handling in the Tick Size Pilot",
    families: [...EDGX, "mdo", "pilot"],
  },
  {
    id: "edgx-2017",
    date: "2017-09-13",
    title: "EDGX's minimum quantity and cancel/replace",
    families: [...EDGX, "minqty"],
  },
  EDGA_2025,
];

/** What a live engine has switched on: a mixture with a name, and with Cboe's published choices as its defaults. */
const US_EQUITIES = {
  id: "us-equities",
  title: "The order types and protections of a US exchange, together",
  added: ["gtd", "luld", "minqty", "ssr", "stp"] satisfies FamilyName[],
  defaults: {
    idReuse: "finished",
    stopTrigger: "regular-sale",
    offsetOffTick: "round",
    mdoPostOnly: "accept",
    hiddenCancelBack: "cancel",
  } satisfies Partial<Settings>,
};

/** Some families with all that they bring, lowest layer first. */
function withBrought(names: readonly string[]): Family[] {
  const all = new Set(names);
  for (const name of all) for (const more of FAMILIES.find((each) => each.name === name)?.brings ?? []) all.add(more);
  return FAMILIES.filter(({ name }) => all.has(name));
}

function assemble({ id, date, title, families }: Base, added: readonly string[] = []): Rulebook {
  const bare: Rulebook = {
    id,
    builtOn: id,
    date,
    title,
    families: [],
    vocabulary: VOCABULARY,
    clauses: new Map(),
    amends: new Set(),
    features: new Set(),
    events: new Set(),
    parameters: PARAMETERS,
    rules: BOOK_RULES,
    entry: {},
    trade: {},
  };
  return withBrought(["book", ...families, ...added]).reduce(withFamily, bare);
}

/** The plain book and the five filings. Programs declare this list as their engine's, so it never grows. */
export const RULEBOOKS: readonly Rulebook[] = BASES.map((base) => assemble(base));

function mix(id: string, base: Base, added: readonly string[]): Rulebook {
  const mixture = assemble(base, added);
  // A family that is brought along keeps its basis too if it comes from the same filing.
  const own = FAMILIES.filter(({ name }) => added.includes(name)).flatMap(({ name, filing }) =>
    withBrought([name]).filter((each) => each.filing === filing),
  );
  const filingOf = ({ id, filedIn = [] }: Clause) => {
    const filing = own.find(({ name }) => name === familyOf(id))?.filing;
    return filing === undefined || filedIn.includes(base.id) ? base.id : filing;
  };
  // A clause about a feature that no family here offers has nothing to govern.
  const applies = ({ needs = [] }: Clause) =>
    needs.every((need) => [need].flat().some((feature) => mixture.features.has(feature)));
  const clauses = [...mixture.clauses.values()].filter(applies);
  return {
    ...mixture,
    id,
    builtOn: [base.id, ...added].join("+"),
    title: `${base.title}, with ${added.join(", ")}`,
    clauses: new Map(clauses.map((clause) => [clause.id, clause])),
    filings: new Map(clauses.map((clause) => [clause.id, filingOf(clause)])),
  };
}

function usEquities(id: string, added: readonly string[]): Rulebook {
  const { title, defaults } = US_EQUITIES;
  const mixture = mix(id, EDGA_2025, [...US_EQUITIES.added, ...added]);
  return {
    ...mixture,
    builtOn: [US_EQUITIES.id, ...added].join("+"),
    title: added.length > 0 ? `${title}, with ${added.join(", ")}` : title,
    vocabulary: new Vocabulary([...mixture.vocabulary.sources, { defaults }]),
  };
}

/** Every rulebook that has a name of its own. */
export const BUILT_IN: readonly Rulebook[] = [...RULEBOOKS, usEquities(US_EQUITIES.id, [])];
export const BUILT_IN_IDS: readonly string[] = BUILT_IN.map(({ id }) => id);

/** The rulebook `BASE+family+family`, or the reason why there is none. */
const composed = memoized((id: string): Rulebook | string => {
  const [first = "", ...added] = id.split("+");
  if (!BUILT_IN_IDS.includes(first)) return `it must begin with one of ${BUILT_IN_IDS.join(", ")}`;
  const known = FAMILIES.map(({ name }) => name);
  for (const [place, name] of added.entries()) {
    if (!known.includes(name)) {
      const problem =
        name === "" ? "a family must follow each plus sign" : `there is no family ${JSON.stringify(name.slice(0, 40))}`;
      return `${problem}; the families are ${known.join(", ")}`;
    }
    if (added.indexOf(name) < place) return `it names ${name} twice`;
  }
  const base = BASES.find((each) => each.id === first);
  const mixture = base ? mix(id, base, added.toSorted()) : usEquities(id, added.toSorted());
  return mixture.families.map((family) => family.conflict?.(mixture)).find(Boolean) ?? mixture;
});

/** A built-in rulebook, or a mixture such as `edga-2025+minqty`. */
export function rulebookNamed(id: string): Rulebook | undefined {
  const found = id.includes("+") ? composed(id) : BUILT_IN.find((rulebook) => rulebook.id === id);
  return typeof found === "object" ? found : undefined;
}

/** Whether no built-in rulebook has a family, or all that have it repeal one of its clauses. */
const isLacking = (family: Family): boolean =>
  !RULEBOOKS.some(({ families }) => families.includes(family)) ||
  family
    .amendments(RULEBOOKS[0] as Rulebook)
    .some(({ clauses = [] }) => clauses.some(({ id }) => !BUILT_IN.some((each) => each.clauses.has(id))));

/** Rulebooks that between them have every clause: the built-in ones, and `price-time` with each family that they lack. */
export const CATALOGUED: readonly Rulebook[] = [
  ...BUILT_IN,
  ...FAMILIES.filter(isLacking).flatMap(({ name }) => rulebookNamed(`price-time+${name}`) ?? []),
];

/** Why an id with a plus sign names no rulebook, in a sentence with no full stop. Undefined for any other id. */
export function whyNotComposed(id: string): string | undefined {
  const found = id.includes("+") && composed(id);
  return typeof found === "string" ? `${JSON.stringify(id.slice(0, 120))} is not a rulebook: ${found}` : undefined;
}

/** The default of each setting under some rulebooks. Where they differ, or one is not built in, it is the usual one. */
export function defaultsUnder(ids: readonly string[]): Settings {
  const [first, ...others] = ids.map((id) => rulebookNamed(id)?.vocabulary.defaultSettings ?? DEFAULT_SETTINGS);
  const shared = Object.entries(first ?? {}).filter(([name, value]) =>
    others.every((other) => other[name as keyof Settings] === value),
  );
  return { ...DEFAULT_SETTINGS, ...Object.fromEntries(shared) };
}

const plainSpelling = (id: string): string => rulebookNamed(id)?.builtOn ?? id;

/** The id that `start` must carry, as an engine wrote it: the rulebook's own, or else that of the one it is built on. */
export const declaredAs = (
  { id, builtOn }: Pick<Rulebook, "id" | "builtOn">,
  declared: readonly string[],
): string | undefined => (declared.includes(id) ? id : declared.find((each) => plainSpelling(each) === builtOn));

/** The one of some rulebooks that an id names. A list that has all of `RULEBOOKS` has their mixtures too, named or not. */
export function rulebookAmong<R extends Rulebook>(rulebooks: readonly R[], id: string): R | Rulebook | undefined {
  const found =
    rulebooks.find((each) => each.id === id) ?? rulebooks.find((each) => plainSpelling(each.id) === plainSpelling(id));
  return found ?? (RULEBOOKS.every((each) => rulebooks.includes(each as R)) ? rulebookNamed(id) : undefined);
}

/** The built-in rulebooks and mixtures among some ids, each once, with the mixtures last. */
export function rulebooksNamed(ids: readonly string[]): Rulebook[] {
  const mixtures = ids.filter((id) => id.includes("+")).flatMap((id) => rulebookNamed(id) ?? []);
  return [
    ...BUILT_IN.filter(({ id }) => ids.includes(id)),
    ...mixtures.filter(({ builtOn }, place) => mixtures.findIndex((each) => each.builtOn === builtOn) === place),
  ];
}
