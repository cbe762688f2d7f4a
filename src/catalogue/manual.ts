import { CHOICES, DEFAULT_SETTINGS } from "../../oracles/market/settings.js";
import { RULEBOOKS } from "../../oracles/rulebooks.js";
import { familyOf } from "../../properties/blame/suspects.js";
import { groupBy } from "../../reports/faults.js";
import { entriesOf, factsOf } from "./entries.js";

const table = (headings: readonly string[], rows: readonly (readonly string[])[]) =>
  [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

const code = (text: string) => `\`${text}\``;

const MEANINGS: Readonly<Record<keyof typeof DEFAULT_SETTINGS, string>> = {
  replacePriority: "Whether a smaller size keeps an order's place",
  postOnlyReplace: "Whether a replace that would make a Post Only order take cancels the order or is rejected",
  fixedTerms: "Whether a replace of a fixed term is rejected, or applied without that term",
  minQtyMisuse: "Whether a minimum that an order may not have gets it rejected or is dropped",
  qdpCancel: "Whether cancelling the best displayed bid restarts a QDP period, does nothing, or also starts one",
  tierPrice: "Which price says whether a Tier 2 stock is under $1.00",
  earlyClose: "Whether the afternoon window opens at 15:35 or 25 minutes before the close",
  takeFee: "The fee for taking, a share. Illustrative, and may be negative",
  makeRebate: "The rebate for making, a share. Illustrative, and may be negative",
  mmPegInnerPoints: "How many points inside the Designated Percentage a Market Maker Peg is priced anew. Illustrative",
};

/** The text of docs/rules.md. */
export function renderManual(): string {
  const entries = entriesOf(RULEBOOKS);
  const values: Readonly<Record<string, readonly string[] | undefined>> = CHOICES;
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
      RULEBOOKS.map(({ id, title, date, clauses }) => [
        code(id),
        title,
        date,
        [...new Set([...clauses.keys()].map(familyOf))].join(", "),
      ]),
    ),
    "## Settings",
    table(
      ["setting", "values, the default first", "meaning"],
      Object.entries(DEFAULT_SETTINGS).map(([name, value]) => [
        code(name),
        (values[name] ?? [value]).map(code).join(", "),
        MEANINGS[name as keyof typeof MEANINGS],
      ]),
    ),
    "## Not testable",
    table(
      ["clause", "why"],
      entries.flatMap(({ id, notTestable }) => (notTestable ? [[code(id), notTestable]] : [])),
    ),
    "## Not modelled",
    "Auctions, re-pricing to LULD bands, short-sale price tests, self-trade prevention, what becomes of a routed order, and indications of interest.",
    "## Sources",
    "A filed clause cites its venue and rule number, and [the model](model.md#bases) names the five filings. The published clauses rest on Cboe's Titanium U.S. Equities BOE Specification v2.4.55, Cboe's product page for the Midpoint Discretionary Order, the BATS notice of January 2013 on price sliding, and the SEC's page on the Tick Size Pilot. The details of trade-at come from a secondary account.",
    ...families,
  ];
  return `${sections.join("\n\n")}\n`;
}
