import type { Command } from "commander";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import { formatClock } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { CATALOGUED, rulebookNamed } from "../../oracles/rulebooks.js";
import type { Case } from "../../properties/case.js";
import { type Expected, expectedFor } from "../../properties/judge/expected.js";
import type { Filing } from "../../reports/filings/filing.js";
import { FILINGS, viewOf } from "../../reports/filings/view.js";
import {
  answerPhrases,
  depthPhrase,
  eventPhrase,
  rowPhrase,
  setupPhrase,
  spansSymbols,
} from "../../reports/phrases.js";
import { filingBlocks } from "../../reports/terminal/filing.js";
import { bold, dim, joined, Layout } from "../../reports/terminal/layout.js";
import { type Entry, entriesOf, factsOf, workedCases } from "../catalogue/entries.js";
import { UsageError } from "../errors.js";
import { readReport, reportIn } from "../files/report-file.js";
import { loadRulebooks } from "../rulebook-file.js";
import { didYouMean } from "../spelling.js";
import { terminalOptions } from "../terminal.js";
import { collect } from "./engine-options.js";

export function define(command: Command): void {
  command
    .argument("[id]", "a clause to explain, or a filing to follow through to its checks, such as edga-2025")
    .option("--filings", "every filing, paragraph by paragraph")
    .option("--report <dir>", "with a filing: add each clause's status and hits from this report")
    .option("--rulebook <id|file>", "only this rulebook's clauses; repeatable", collect)
    .option("--json", "print JSON")
    .action(rules);
}

interface Flags {
  readonly rulebook?: readonly string[];
  readonly filings?: boolean;
  readonly report?: string;
  readonly json?: boolean;
}

async function rules(id: string | undefined, flags: Flags): Promise<void> {
  const filings = FILINGS.filter(({ rulebook }) =>
    id === undefined ? flags.filings || flags.report : rulebook === id,
  );
  if (filings.length > 0) return showFilings(filings, flags);
  if (flags.filings || flags.report)
    throw new UsageError(`There is no filing ${JSON.stringify(id)}. They are ${FILING_IDS}.`);
  const all = entriesOf(flags.rulebook ? await loadRulebooks(flags.rulebook) : CATALOGUED);
  const entries = all.filter((entry) => id === undefined || entry.id === id);
  const [entry] = entries;
  if (!entry) {
    const advice =
      didYouMean(id ?? "", [...all.map((each) => each.id), ...FILINGS.map(({ rulebook }) => rulebook)]) ||
      ". `bookcheck rules` lists them.";
    throw new UsageError(`There is no clause or filing ${JSON.stringify(id)}${advice}`);
  }
  const layout = new Layout(terminalOptions());
  const list = () => [
    layout.table(
      entries.map((each) => [bold(each.id), each.notTestable ? "not testable" : each.basis, each.rule]),
      { indent: 0, wrap: [2] },
    ),
    layout.paragraph(
      dim(`\`bookcheck rules ID\` explains a clause, or follows a filing paragraph by paragraph: ${FILING_IDS}.`),
    ),
  ];
  process.stdout.write(
    flags.json ? `${JSON.stringify(entries, null, 2)}\n` : joined(id === undefined ? list() : explained(entry, layout)),
  );
}

const FILING_IDS = FILINGS.map(({ rulebook }) => rulebook).join(", ");

function showFilings(filings: readonly Filing[], { rulebook, report, json }: Flags): void {
  const wanted = filings.filter((filing) => rulebook?.includes(filing.rulebook) ?? true);
  if (wanted.length === 0)
    throw new UsageError(`--rulebook names none of these filings: ${filings.map((each) => each.rulebook).join(", ")}.`);
  const result = report === undefined ? undefined : readReport(reportIn(report));
  const views = wanted.map((filing) => viewOf(filing, result));
  const layout = new Layout(terminalOptions());
  process.stdout.write(
    json
      ? `${JSON.stringify(views, null, 2)}\n`
      : joined(views.flatMap((view) => filingBlocks(layout, view, result !== undefined))),
  );
}

const hasSettings = ({ sessions }: Case) => sessions.some(({ start }) => start.settings !== undefined);

function explained(entry: Entry, layout: Layout): string[][] {
  const cases = workedCases()
    .map(({ source }) => source)
    .filter(({ clauses }) => clauses?.includes(entry.id))
    // One that needs no setting shows the rule as it is worded.
    .sort((a, b) => Number(hasSettings(a)) - Number(hasSettings(b)));
  const worked = cases.find(({ clauses }) => clauses?.[0] === entry.id) ?? cases[0];
  const facts = [...layout.paragraph(bold(entry.id)), ...layout.facts([["Rule", entry.rule], ...factsOf(entry)])];
  return worked ? [facts, ...caseBlocks(worked, layout)] : [facts];
}

/** The case's events with the reference's answers, and the rows of the book that the case is about. */
function caseBlocks({ title, sessions }: Case, layout: Layout): string[][] {
  return sessions.map(({ start, steps }) => {
    const events = steps.map(({ event }) => event);
    const expected = expectedFor(rulebookNamed(start.rulebook) as Rulebook, { start, events });
    const printed = events.map(printEvent);
    const rows = printed.map((event, index) => {
      const answer = printAnswer((expected[index] as Expected).answer);
      const shown = answer.book?.filter(({ id }) => steps[index]?.expect?.book?.[id]) ?? [];
      return [
        formatClock(event.time),
        eventPhrase(event, spansSymbols(printed)),
        {
          text: [
            ...answerPhrases(answer, event),
            ...shown.map((row) => rowPhrase(row)),
            ...(answer.depth ? [depthPhrase(answer.depth)] : []),
          ],
        },
      ];
    });
    return [
      ...layout.paragraph(bold(`A worked case (model-labelled): ${title}`)),
      ...layout.paragraph(dim(`Under ${start.rulebook}: ${setupPhrase(printStart(start), printed)}`), 2),
      ...layout.table([["time", "event", "answer"].map(dim), ...rows], { wrap: [1, 2] }),
    ];
  });
}
