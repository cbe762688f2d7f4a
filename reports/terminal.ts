import { faultsOf, faultTitle, rulebooksOf, waivedFaults } from "./faults.js";
import type { Finding, QuotingTime, RunResult } from "./model.js";
import { clip, settingPhrases } from "./phrases.js";
import { clauseBlocks } from "./terminal/clauses.js";
import { faultBlocks } from "./terminal/finding.js";
import { bold, dim, joined, Layout, type Row, type TerminalOptions } from "./terminal/layout.js";
import {
  breachPhrases,
  declarationFacts,
  engineName,
  QUOTING_HEADINGS,
  quotingCells,
  STALE_ADVICE,
  stalePhrase,
  tallyPhrase,
  verdictOf,
} from "./verdict.js";

export { renderDiff } from "./terminal/diff.js";
export type { TerminalOptions };

const TONES = { pass: "green", fail: "alarm", caution: "yellow" } as const;
const MOST_BREACHES = 10;

/** The findings, a verdict for each clause, and last, where the eye lands, the verdict. It ends with a line end. */
export function renderRun(result: RunResult, options: TerminalOptions): string {
  const layout = new Layout(options);
  const faults = faultsOf(result.findings);
  return joined([
    ...faults.flatMap((fault, index) => faultBlocks(layout, fault, `FINDING ${index + 1} of ${faults.length}`)),
    ...clauseBlocks(layout, result.clauses),
    quotingBlock(layout, result.quoting ?? []),
    ...baselineBlocks(layout, result),
    verdictBlock(layout, result),
  ]);
}

/** One finding, as a run tells it. It ends with a line end. */
export function renderFinding(finding: Finding, options: TerminalOptions): string {
  return joined(faultBlocks(new Layout(options), { finding, others: [] }, "FINDING"));
}

const CALIBRATE = "If a finding is by design, `bookcheck calibrate` works out the settings and limits to declare.";

const mayBeByDesign = ({ command, findings, engine, qualifications }: RunResult) =>
  command !== "audit" &&
  engine.overridden === undefined &&
  findings.some(({ clause }) => !clause.startsWith("engine.")) &&
  !qualifications.some((text) => text.includes("bookcheck calibrate"));

function verdictBlock(layout: Layout, result: RunResult): string[] {
  const { tone, word, sentence, qualifications } = verdictOf(result);
  const settings = settingPhrases(result.engine.settings).join(", ");
  // The findings have scrolled away by now.
  const findings = faultsOf(result.findings).map((fault, index) => `${index + 1}. ${faultTitle(fault)}`);
  return [
    ...layout.table([[{ text: word, style: TONES[tone] }, bold(sentence)]], { indent: 0, wrap: [1] }),
    ...layout.facts([
      ["Engine", engineName(result) + (settings && `, with ${settings}`)],
      ...declarationFacts(result.engine),
      ["Clauses", tallyPhrase(result.clauses)],
      ...(findings.length ? [["Findings", { text: findings }] as const] : []),
      ...(mayBeByDesign(result) ? [["Hint", CALIBRATE] as const] : []),
      ...qualifications.map((text) => ["Note", { text, style: "yellow" }] as const),
    ]),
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
