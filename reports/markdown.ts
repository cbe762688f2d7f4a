import { type Fault, faultsOf, faultTitle, rulebooksOf, severityWord, waivedFaults } from "./faults.js";
import type { ClauseResult, RunResult } from "./model.js";
import { clip, count, fewOf, figure } from "./phrases.js";
import { countPhrases, STANDINGS, type Standing, standingOf } from "./standings.js";
import { headlineOf } from "./summary.js";
import { renderFinding } from "./terminal.js";
import { printable } from "./text.js";
import {
  breachPhrases,
  CAVEAT,
  gapsOf,
  matrixOf,
  QUOTING_HEADINGS,
  quotingCells,
  runFacts,
  STALE_ADVICE,
  stalePhrase,
  verdictOf,
} from "./verdict.js";

/** GitHub drops a step's whole summary past 1 MiB, and the step may add to it. */
const MAX_BYTES = 900_000;
const MOST_ITEMS = 100;

const ICONS: Readonly<Record<Standing, string>> = {
  pass: "✅",
  fail: "❌",
  differs: "⚠️",
  waived: "⚠️",
  departs: "⚠️",
  unexercised: "❔",
  unsupported: "➖",
  unchecked: "❔",
  "not-testable": "➖",
};
const TONES = { pass: ICONS.pass, fail: ICONS.fail, caution: ICONS.waived } as const;

/** Text that stays text: no markup, link, mention, emoji code, formula or list marker. */
const text = (value: string): string =>
  printable(clip(value, 2000))
    .trim()
    .replace(/[\\`*_[\]<>|&~$#@]|:(?=[^\s\d])|(?<=www)\.|^[-+=]|(?<=^\d+)[.)](?!\d)/gi, "\\$&");

const list = (items: readonly string[]) =>
  fewOf(items, MOST_ITEMS)
    .map((item) => `- ${text(item)}`)
    .join("\n");

function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) => `| ${cells.map(text).join(" | ")} |`;
  return [line(headings), `|${" --- |".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}

function fenced(body: string): string {
  const longest = (body.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}text\n${body}${fence}`;
}

const section = (title: string, body: string) => (body ? `### ${title}\n\n${body}` : "");

/** A job summary for CI. Where it would be too long, the later findings are left to the other reports. */
export function renderMarkdown(result: RunResult): string {
  const { tone, word, sentence, qualifications } = verdictOf(result);
  const faults = faultsOf(result.findings);
  const gaps = gapsOf(result.clauses).map(
    ({ standing, reason, clauses }) => `${STANDINGS[standing].word}: ${clauses}: ${reason}`,
  );
  const waived = waivedFaults(result.waived).map(
    (fault) => `${fault.finding.clause} under ${rulebooksOf(fault)}: ${fault.reason}`,
  );
  const facts = runFacts(result).map(([label, value]) => `- **${label}:** ${text(value)}`);
  const head = [
    `## ${TONES[tone]} bookcheck: ${word}\n\n${text(sentence)}`,
    summaryList(faults),
    list(qualifications),
    `---\n\n${[...facts, `- **Clauses:** ${countPhrases(result).join("; ") || "none"}`].join("\n")}`,
  ];
  const tail = [
    section("Waived", list(waived)),
    section("Stale", result.stale.length ? `${STALE_ADVICE}\n\n${list(result.stale.map(stalePhrase))}` : ""),
    section("Not shown to conform", list(gaps)),
    section("Quoting times", quotingTable(result)),
    clauseMatrix(result.clauses),
  ];
  const findings = faults.map(faultSection);
  const kept = fitting([...head, ...tail, ...findings]);
  const blocks = [...head, ...findings, ...tail].filter((block) => block !== "");
  const shown = blocks.filter((block) => kept.has(block));
  const cut = blocks.length - shown.length;
  const note = cut ? [`**${count(cut, "section")} did not fit in this summary. See report.html.**`] : [];
  return `${[...shown, ...note, text(CAVEAT)].join("\n\n")}\n`;
}

/** The blocks that fit, given in the order of their claim to room. */
function fitting(blocks: readonly string[]): Set<string> {
  let room = MAX_BYTES;
  return new Set(
    blocks.filter((block) => {
      const bytes = Buffer.byteLength(block) + 2;
      if (bytes > room) return false;
      room -= bytes;
      return true;
    }),
  );
}

function summaryList(faults: readonly Fault[]): string {
  const items = faults.map(({ finding }) => `**${severityWord(finding)}:** ${text(headlineOf(finding))}`);
  return fewOf(items, MOST_ITEMS)
    .map((item, index) => `${index + 1}. ${item}`)
    .join("\n");
}

function faultSection(fault: Fault, index: number): string {
  const { finding } = fault;
  const title = `Finding ${index + 1}: ${text(faultTitle(fault))}`;
  // The terminal's first line is its own heading.
  const body = renderFinding(finding, { color: false, width: 110 }).replace(/^.*\n/, "").replace(/^ {2}/gm, "");
  return section(title, fenced(body));
}

function clauseMatrix(clauses: readonly ClauseResult[]): string {
  const { rulebooks, rows } = matrixOf(clauses);
  if (rows.length === 0) return "";
  const cell = (clause: ClauseResult | undefined) => {
    if (!clause) return "";
    const standing = standingOf(clause);
    return `${ICONS[standing]} ${STANDINGS[standing].word}, ${clause.basis}, ${figure(clause.hits)}`;
  };
  const matrix = table(
    ["clause", ...rulebooks],
    rows.map(({ id, cells }) => [id, ...cells.map(cell)]),
  );
  return `<details><summary>Every clause, with its status, basis and hits</summary>\n\n${matrix}\n\n</details>`;
}

function quotingTable({ quoting = [] }: RunResult): string {
  if (quoting.length === 0) return "";
  const rows = quoting.slice(0, MOST_ITEMS).map((time) => [...quotingCells(time), breachPhrases(time, 5).join("; ")]);
  const more = quoting.length - rows.length;
  return (
    table([...QUOTING_HEADINGS, "intervals"], rows) + (more ? `\n\n${count(more, "more row")} in report.html.` : "")
  );
}
