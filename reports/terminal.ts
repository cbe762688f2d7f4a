import { type Fault, faultsOf, labelledHeadline, rulebooksOf, severityOf, waivedFaults } from "./faults.js";
import type { Finding, QuotingTime, RunResult } from "./model.js";
import { clip } from "./phrases.js";
import { countPhrases } from "./standings.js";
import { clauseBlocks } from "./terminal/clauses.js";
import { faultBlocks } from "./terminal/finding.js";
import { bold, dim, joined, Layout, type Row, type TerminalOptions } from "./terminal/layout.js";
import { declarationFacts, engineName } from "./tested.js";
import { breachPhrases, QUOTING_HEADINGS, quotingCells, STALE_ADVICE, stalePhrase, verdictOf } from "./verdict.js";

export { renderDiff } from "./terminal/diff.js";
export type { TerminalOptions };

const TONES = { pass: "green", fail: "alarm", caution: "yellow" } as const;
const MOST_BREACHES = 10;

/**
 * The findings, the clauses that did not pass, and last, where the eye lands, the verdict with each finding's summary.
 * `verbose` lists every clause. It ends with a line end.
 */
export function renderRun(result: RunResult, options: TerminalOptions & { readonly verbose?: boolean }): string {
  const layout = new Layout(options);
  const faults = faultsOf(result.findings);
  return joined([
    faults.length > 1 ? summaryLines(layout, faults, 0) : [],
    ...faults.flatMap((fault, index) => faultBlocks(layout, fault, `FINDING ${index + 1} of ${faults.length}`)),
    ...clauseBlocks(layout, result.clauses, options.verbose === true),
    quotingBlock(layout, result.quoting ?? []),
    ...baselineBlocks(layout, result),
    factsBlock(layout, result),
    verdictBlock(layout, result, faults),
  ]);
}

/** One finding, as a run tells it. It ends with a line end. */
export function renderFinding(finding: Finding, options: TerminalOptions): string {
  return joined(faultBlocks(new Layout(options), { finding, others: [] }, "FINDING"));
}

const CALIBRATE = "If a finding is by design, `bookcheck calibrate` works out the settings and limits to declare.";

const mayBeByDesign = ({ command, findings, engine, qualifications, selfCheck }: RunResult) =>
  command !== "audit" &&
  !selfCheck &&
  engine.overridden === undefined &&
  findings.some(({ clause }) => !clause.startsWith("engine.")) &&
  !qualifications.some((text) => text.includes("bookcheck calibrate"));

function summaryLines(layout: Layout, faults: readonly Fault[], indent: number): string[] {
  const rows = faults.map(
    ({ finding }, index): Row => [
      `${index + 1}.`,
      { text: labelledHeadline(finding), style: severityOf(finding) === "defect" ? "red" : "yellow" },
    ],
  );
  return layout.table(rows, { indent, gap: 1, right: [0], wrap: [1] });
}

function factsBlock(layout: Layout, result: RunResult): string[] {
  const counts = countPhrases(result);
  return layout.facts([
    ["Engine", engineName(result)],
    ...declarationFacts(result),
    ["Clauses", { text: counts.length > 0 ? counts : "none" }],
    ...(mayBeByDesign(result) ? [["Hint", CALIBRATE] as const] : []),
  ]);
}

function verdictBlock(layout: Layout, result: RunResult, faults: readonly Fault[]): string[] {
  const { tone, word, sentence, qualifications } = verdictOf(result);
  return [
    ...layout.table([[{ text: word, style: TONES[tone] }, bold(sentence)]], { indent: 0, wrap: [1] }),
    // The findings have scrolled away by now.
    ...summaryLines(layout, faults, 2),
    ...layout.facts(
      qualifications.map((text) => ["Note", { text, style: "yellow" }] as const),
      { labelWidth: 4 },
    ),
  ];
}

function baselineBlocks(layout: Layout, { waived, stale }: RunResult): string[][] {
  const section = (title: string, items: readonly string[]) =>
    items.length === 0
      ? []
      : [
          ...layout.paragraph({ text: title, style: "yellow" }),
          ...layout.table(
            items.map((item) => ["-", item]),
            { wrap: [1], gap: 1 },
          ),
        ];
  const known = waivedFaults(waived).map(
    (fault) => `${fault.finding.clause} under ${rulebooksOf(fault)}: ${clip(fault.reason, 1000)}`,
  );
  return [
    section("Waived: these still fail, and the baseline knows them.", known),
    section(`Stale: ${STALE_ADVICE}`, stale.map(stalePhrase)),
  ];
}

function quotingBlock(layout: Layout, quoting: readonly QuotingTime[]): string[] {
  if (quoting.length === 0) return [];
  const rows = quoting.flatMap((time): Row[] => {
    const text = breachPhrases(time, MOST_BREACHES);
    return text.length ? [quotingCells(time), { across: { text, style: "yellow" } }] : [quotingCells(time)];
  });
  return [...layout.paragraph(bold("Quoting times")), ...layout.table([QUOTING_HEADINGS.map(dim), ...rows])];
}
