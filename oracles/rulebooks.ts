import { BOOK_RULES } from "./book/rules.js";
import { type Clause, familyOf } from "./clause.js";
import { type Family, withFamily } from "./family.js";
import { memoized } from "./market/memoized.js";
import { PARAMETERS } from "./parameters.js";
import type { Rulebook } from "./rulebook.js";
import { FAMILIES, type FamilyName, VOCABULARY } from "./vocabulary.js";

interface Base extends Pick<Rulebook, "id" | "date" | "title"> {
  readonly families: readonly FamilyName[];
}

const EDGX = ["edge", "mmpeg", "registration"] as const;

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
  { id: "edga-2025", date: "2025-12-02", title: "EDGA's round lots, MDOs and QDP", families: [...EDGX, "qdp", "lot"] },
];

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

/** The rulebook `BASE+family+family`, or the reason why there is none. */
const composed = memoized((id: string): Rulebook | string => {
  const [first, ...added] = id.split("+");
  const base = BASES.find((each) => each.id === first);
  if (!base) return `it must begin with one of ${BASES.map((each) => each.id).join(", ")}`;
  const known = FAMILIES.map(({ name }) => name);
  for (const [place, name] of added.entries()) {
    if (!known.includes(name)) {
      const problem =
        name === "" ? "a family must follow each plus sign" : `there is no family ${JSON.stringify(name.slice(0, 40))}`;
      return `${problem}; the families are ${known.join(", ")}`;
    }
    if (added.indexOf(name) < place) return `it names ${name} twice`;
  }
  const mixture = mix(id, base, added.toSorted());
  return mixture.families.map((family) => family.conflict?.(mixture)).find(Boolean) ?? mixture;
});

/** A built-in rulebook, or a mixture such as `edga-2025+minqty`. */
export function rulebookNamed(id: string): Rulebook | undefined {
  const found = id.includes("+") ? composed(id) : RULEBOOKS.find((rulebook) => rulebook.id === id);
  return typeof found === "object" ? found : undefined;
}

/** Whether no built-in rulebook has a family, or all that have it repeal one of its clauses. */
const isLacking = (family: Family): boolean =>
  !RULEBOOKS.some(({ families }) => families.includes(family)) ||
  family
    .amendments(RULEBOOKS[0] as Rulebook)
    .some(({ clauses = [] }) => clauses.some(({ id }) => !RULEBOOKS.some((each) => each.clauses.has(id))));

/** Rulebooks that between them have every clause: the built-in ones, and `price-time` with each family that they lack. */
export const CATALOGUED: readonly Rulebook[] = [
  ...RULEBOOKS,
  ...FAMILIES.filter(isLacking).flatMap(({ name }) => rulebookNamed(`price-time+${name}`) ?? []),
];

/** Why an id with a plus sign names no rulebook, in a sentence with no full stop. Undefined for any other id. */
export function whyNotComposed(id: string): string | undefined {
  const found = id.includes("+") && composed(id);
  return typeof found === "string" ? `${JSON.stringify(id.slice(0, 120))} is not a rulebook: ${found}` : undefined;
}

const plainSpelling = (id: string): string => rulebookNamed(id)?.builtOn ?? id;

/** The id that `start` must carry, as an engine wrote it: the rulebook's own, or else that of the one it is built on. */
export const declaredAs = (
  { id, builtOn }: Pick<Rulebook, "id" | "builtOn">,
  declared: readonly string[],
): string | undefined => (declared.includes(id) ? id : declared.find((each) => plainSpelling(each) === builtOn));

/** The one of some rulebooks that an id names. A list that has every built-in rulebook has their mixtures too. */
export function rulebookAmong<R extends Rulebook>(rulebooks: readonly R[], id: string): R | Rulebook | undefined {
  const found =
    rulebooks.find((each) => each.id === id) ?? rulebooks.find((each) => plainSpelling(each.id) === plainSpelling(id));
  return found ?? (RULEBOOKS.every((each) => rulebooks.includes(each as R)) ? rulebookNamed(id) : undefined);
}

/** The built-in rulebooks and mixtures among some ids, each once, with the mixtures last. */
export function rulebooksNamed(ids: readonly string[]): Rulebook[] {
  const mixtures = ids.filter((id) => id.includes("+")).flatMap((id) => rulebookNamed(id) ?? []);
  return [
    ...RULEBOOKS.filter(({ id }) => ids.includes(id)),
    ...mixtures.filter(({ builtOn }, place) => mixtures.findIndex((each) => each.builtOn === builtOn) === place),
  ];
}
