import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type Basis, type Clause, familyOf } from "../../oracles/clause.js";
import { basisIn, type Rulebook } from "../../oracles/rulebook.js";
import type { Case } from "../../properties/case.js";
import { BREAKDOWNS, clausesOf } from "../../properties/catalogue.js";
import { readCase } from "../files/case-file.js";
import { packageFile } from "../package.js";

/** A clause across some rulebooks. This is what `bookcheck rules --json` prints. */
export interface Entry extends Omit<Clause, "citation" | "published" | "filedIn"> {
  /** Its firmest basis in any of them. */
  readonly basis: Basis;
  readonly citation: string;
  readonly rulebooks: readonly string[];
  readonly basisIn: Readonly<Record<string, Basis>>;
}

export function entriesOf(rulebooks: readonly Rulebook[]): Entry[] {
  const clauses = new Map([...rulebooks.flatMap(clausesOf), ...BREAKDOWNS].map((clause) => [clause.id, clause]));
  const families = [...new Set([...clauses.keys()].map(familyOf))].sort(
    (a, b) => Number(a === "engine") - Number(b === "engine"),
  );
  const ordered = [...clauses.values()].sort(
    (a, b) => families.indexOf(familyOf(a.id)) - families.indexOf(familyOf(b.id)),
  );
  return ordered.map((clause) => {
    const { id, citation, published: _published, filedIn: _filedIn, ...rest } = clause;
    const holders = rulebooks.filter((rulebook) => rulebook.clauses.has(id) || familyOf(id) === "engine");
    const bases = holders.map((rulebook) => [rulebook.id, basisIn(rulebook, clause)] as const);
    const basis =
      (["filed", "published"] as const).find((firm) => bases.some(([, each]) => each === firm)) ?? "assumed";
    return {
      id,
      basis,
      citation: citation ?? "None: this is an assumption",
      rulebooks: holders.map((rulebook) => rulebook.id),
      basisIn: Object.fromEntries(bases),
      ...rest,
    };
  });
}

/** "filed in edgx-2015; assumed in edga-2016, edgx-2017". */
function basisPhrase(entry: Entry): string {
  return ["filed", "published", "assumed"]
    .map((basis) => [basis, entry.rulebooks.filter((id) => entry.basisIn[id] === basis).join(", ")])
    .flatMap(([basis, ids]) => (ids ? `${basis} in ${ids}` : []))
    .join("; ");
}

/** What there is to say of a clause beyond its rule, as labels and texts. */
export function factsOf(entry: Entry): [string, string][] {
  const { citation, citationIn = {}, readings = [], settings = [], needs = [], contradictedBy = {}, filedFor } = entry;
  const facts: [string, string | false | undefined][] = [
    ["Basis", basisPhrase(entry)],
    ["Source", entry.basis !== "assumed" && [citation, ...Object.values(citationIn)].join("; ")],
    ["Confirmed in part", entry.confirmed],
    ["Filed for", filedFor?.join(", ")],
    ["Kind", entry.permission && "a permission, so declining it breaks no filed text"],
    ["Refusal", entry.refuses && "accepting and then cancelling does not count as rejecting"],
    ...readings.map((reading): [string, string] => ["Reading", reading]),
    ["Settings", settings.join(", ")],
    [
      "Departure",
      Object.entries(contradictedBy)
        .map((pair) => `${pair.join("=")} contradicts the filed text`)
        .join("; "),
    ],
    ["Needs", needs.map((need) => [need].flat().join(" or ")).join("; ")],
    ["Optional", entry.optIn && "an engine without that feature gets no verdict on it, and may still conform fully"],
    ["Not testable", entry.notTestable],
  ];
  return facts.flatMap(([label, text]): [string, string][] => (text ? [[label, text]] : []));
}

/** The worked cases that ship in the package. */
export function workedCases(): { file: string; source: Case }[] {
  const folder = packageFile("properties");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".jsonl"));
  return names.sort().map((name) => ({ file: join(folder, name), source: readCase(join(folder, name)) }));
}
