import { type ClauseView, type FilingView, NOT_IN_RUN, unquotedPhrase, withRepeats } from "../filings/view.js";
import { count } from "../phrases.js";
import { STANDINGS } from "../standings.js";
import { given } from "../tested.js";
import { STYLES } from "./clauses.js";
import { bold, dim, type Layout } from "./layout.js";

/** A filing, paragraph by paragraph. `withRun` says that its view was made with a run's result. */
export function filingBlocks(layout: Layout, view: FilingView, withRun: boolean): string[][] {
  const paragraphs = withRepeats(view).map(({ number, says, unchecked, clauses }) => [
    ...layout.paragraph(bold(number)),
    ...layout.paragraph(says, 2),
    ...clauses.flatMap((clause) => clauseLines(layout, clause, clause.toldUnder, withRun)),
    ...(unchecked ? layout.paragraph(dim(`Not checked${clauses.length > 0 ? " in full" : ""}. ${unchecked}`), 2) : []),
  ]);
  return [
    layout.paragraph(bold(`${view.title}: ${view.rulebook}`)),
    ...paragraphs,
    layout.paragraph(dim(unquotedPhrase(view))),
  ];
}

function clauseLines(layout: Layout, clause: ClauseView, toldUnder: string | undefined, withRun: boolean): string[] {
  const { id, basis, rule, properties, readings, notTestable, outcome } = clause;
  const ran = outcome ? `${STANDINGS[outcome.standing].word}, ${count(outcome.hits, "hit")}` : withRun && NOT_IN_RUN;
  const notes = [basis, notTestable ? "not testable" : ran, toldUnder && `see ${toldUnder}`].filter(Boolean);
  const heading = layout.paragraph(
    { text: `${id} (${notes.join("; ")})`, style: outcome ? STYLES[outcome.standing] : "bold" },
    2,
  );
  if (toldUnder) return heading;
  const checks = properties.length > 0 || notTestable ? properties : ["Only the comparison with the reference"];
  const facts = given([
    ["Clause", rule],
    ["Why", notTestable ?? outcome?.rows.find((row) => row.reason)?.reason],
    ...checks.map((title) => ["Check", title] as const),
    ...readings.map((reading) => ["Reading", reading] as const),
  ]);
  return [
    ...heading,
    ...layout.table(
      facts.map(([label, text]) => [dim(label.padEnd(7)), text]),
      { indent: 4, wrap: [1] },
    ),
  ];
}
