import { familyOf } from "../../oracles/clause.js";
import { BUILT_IN, CATALOGUED } from "../../oracles/rulebooks.js";
import { FAMILIES, SETTINGS, VOCABULARY } from "../../oracles/vocabulary.js";
import { groupBy } from "../../reports/faults.js";
import { entriesOf, factsOf } from "./entries.js";

const table = (headings: readonly string[], rows: readonly (readonly string[])[]) =>
  [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const code = (text: string) => `\`${text}\``;

/** The text of docs/rules.md. */
export function renderManual(): string {
  const entries = entriesOf(CATALOGUED);

  const families = groupBy(entries, ({ id }) => familyOf(id)).flatMap((family) => [
    `## ${familyOf(family[0].id)}`,
    ...family.flatMap((entry) => [
      `### ${entry.id}`,
      entry.rule,
      factsOf(entry)
        .map(([label, text]) => `- ${label}: ${text}`)
        .join("\n"),
    ]),
  ]);
  const sections = [
    "# The rules",
    "<!-- Generated from the clause definitions by `npm run generate`. -->",
    "Each rule is given for a buy, and sells mirror it. [The model](model.md) has the terms, the steps of an event, what all pegs share, the meaning of each basis, the limits of a rulebook, and the corners that the suite avoids. `bookcheck rules ID` adds a worked case.",
    "## Rulebooks",
    table(
      ["id", "subject", "a date in force", "families"],
      BUILT_IN.map(({ id, title, date, clauses }) => [
        code(id),
        title,
        date,
        [...new Set([...clauses.keys()].map(familyOf))].join(", "),
      ]),
    ),
    "## Families",
    "Any family may be added to a built-in rulebook, as in `price-time+peg`. [The model](model.md#mixtures) says how.",
    table(
      ["family", "brings", "own filing", "features", "events"],
      FAMILIES.map(({ name, brings = [], filing, features = [], events = {} }) =>
        [[name], brings, filing ? [filing] : [], features, Object.keys(events)].map((words) =>
          words.map(code).join(", "),
        ),
      ),
    ),
    "## Terms",
    "These are the terms that an order may have beyond its symbol, side, size, price, kind and time in force.",
    table(
      ["term", "type", "default", "feature", "clause"],
      [...VOCABULARY.terms].map(([name, term]) => [
        code(name),
        Array.isArray(term.type) ? term.type.map(code).join(", ") : String(term.type),
        term.default === undefined ? "" : code(String(term.default)),
        typeof term.feature === "object"
          ? Object.entries(term.feature)
              .map(([value, feature]) => `${code(feature)} for ${code(value)}`)
              .join(", ")
          : (term.feature ? [term.feature] : (term.sentWith ?? [])).map(code).join(" or "),
        (term.clauses ?? []).map(code).join(" or "),
      ]),
    ),
    "## Settings",
    table(
      ["setting", "values, the default first", "meaning"],
      [...SETTINGS].map(([name, setting]) => [
        code(name),
        (setting.type === "decimal" ? [setting.default] : setting.type).map(code).join(", "),
        setting.meaning,
      ]),
    ),
    "## Not testable",
    table(
      ["clause", "why"],
      entries.flatMap(({ id, notTestable }) => (notTestable ? [[code(id), notTestable]] : [])),
    ),
    "## Not modelled",
    "Auctions, how price bands are calculated and what sets off the short-sale test, what becomes of a routed order, and indications of interest.",
    "## Sources",
    "A filed clause cites its venue and rule number, and [the model](model.md#bases) names the five filings. The published clauses rest on Cboe's Titanium U.S. Equities BOE Specification v2.4.55, Cboe's product page for the Midpoint Discretionary Order, the BATS notice of January 2013 on price sliding, and the SEC's page on the Tick Size Pilot. The details of trade-at come from a secondary account. Price bands rest on the Limit Up-Limit Down Plan's website, and short sales on 17 CFR 242.201 and the openings of the notices and filings that those clauses cite.",
    ...families,
  ];
  return `${sections.join("\n\n")}\n`;
}
