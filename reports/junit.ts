import { faultsOf, groupBy, isTolerated, labelledHeadline } from "./faults.js";
import { escapeMarkup } from "./markup.js";
import type { ClauseResult, Finding, RunResult } from "./model.js";
import { count } from "./phrases.js";
import { STANDINGS, standingOf } from "./standings.js";
import { headlineOf } from "./summary.js";
import { renderFinding } from "./terminal.js";
import { runFacts, STALE_ADVICE, stalePhrase, verdictOf } from "./verdict.js";

interface TestCase {
  readonly suite: string;
  readonly name: string;
  readonly outcome?: { readonly tag: "failure" | "error" | "skipped"; readonly message: string };
  readonly text: string;
  /** The first that it tells. */
  readonly finding?: Finding;
}

/** Each suite repeats them. */
const MOST_SUMMARIES = 20;

/** JUnit XML: a suite for each rulebook and a test case for each clause. Only a clause that passed is a plain pass. */
export function renderJunit(result: RunResult): string {
  const faults = faultsOf(result.findings);
  const placeOf = ({ finding }: TestCase) => {
    const place = faults.findIndex((fault) => fault.finding.key === finding?.key);
    return place < 0 ? 2 * faults.length : 2 * place + Number(faults[place]?.finding !== finding);
  };
  // Readers list cases in the file's order, so the findings go first, as they are numbered in the other reports.
  const cases = [
    ...result.clauses.map((clause) => clauseCase(clause, result)),
    ...unlistedCases(result),
    ...verdictCases(result),
    ...staleCases(result),
  ]
    .map((each) => ({ ...each, suite: result.selfCheck ? `self-check ${each.suite}` : each.suite }))
    .sort((a, b) => placeOf(a) - placeOf(b));
  const properties = [
    ...faults
      .slice(0, MOST_SUMMARIES)
      .map(({ finding }, index) => [`finding ${index + 1}`, labelledHeadline(finding)] as const),
    ...runFacts(result).map(([label, text]) => [label.toLowerCase(), text] as const),
    ["bookcheck", result.bookcheck] as const,
  ];
  const suites = groupBy(cases, ({ suite }) => suite).flatMap((group) => [
    `  <testsuite${attributes({ name: group[0].suite, ...totalsOf(group) })}>`,
    "    <properties>",
    ...properties.map(([name, value]) => `      <property${attributes({ name, value })}/>`),
    "    </properties>",
    ...group.map(caseElement),
    "  </testsuite>",
  ]);
  const { skipped: _, ...totals } = totalsOf(cases);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: result.selfCheck ? "bookcheck self-check" : "bookcheck", ...totals, time: (result.timings.durationMs / 1000).toFixed(3) })}>`,
    ...suites,
    "</testsuites>\n",
  ].join("\n");
}

const told = (findings: readonly Finding[]) =>
  findings.map((finding) => renderFinding(finding, { color: false, width: 110 })).join("\n");

const failedBy = (findings: readonly [Finding, ...Finding[]]): Pick<TestCase, "outcome" | "text" | "finding"> => ({
  outcome: { tag: "failure", message: findings.map(headlineOf).join(" ") },
  text: told(findings),
  finding: findings[0],
});

function clauseCase(clause: ClauseResult, result: RunResult): TestCase {
  const here = (finding: Finding) => finding.rulebook === clause.rulebook && finding.clause === clause.id;
  const place = { suite: clause.rulebook, name: clause.id };
  const findings = result.findings.filter(here);
  const [first, ...others] = findings;
  const causes = result.findings.filter(
    ({ rulebook, alsoBreaks }) => rulebook === clause.rulebook && alsoBreaks.includes(clause.id),
  );
  const all = [...findings, ...causes];
  if (isTolerated(result.scope, all))
    return { ...place, outcome: { tag: "skipped", message: `a difference: ${all[0]?.summary}` }, text: told(all) };
  if (first) return { ...place, ...failedBy([first, ...others]) };

  const text = `${clause.rule}\n${clause.basis}, ${count(clause.hits, "hit")}`;
  const skipped = (message: string): TestCase => ({ ...place, outcome: { tag: "skipped", message }, text });
  const standing = standingOf(clause);
  const { word, meaning } = STANDINGS[standing];
  if (standing === "fail") {
    // A clause also fails when a fault that is blamed on another breaks its property.
    const message = causes[0]
      ? `broken by the fault under ${causes[0].clause}: ${headlineOf(causes[0])}`
      : (clause.reason ?? meaning);
    return { ...place, outcome: { tag: "failure", message }, text: told(causes) || text };
  }
  if (standing === "waived") {
    const reasons = new Set(result.waived.filter(({ finding }) => here(finding)).map(({ reason }) => reason));
    return skipped(`waived: ${[...reasons].join("; ") || meaning}`);
  }
  if (standing !== "pass") return skipped(`${word}: ${clause.reason ?? meaning}`);
  return result.interrupted ? skipped("interrupted: the run ended early") : { ...place, text };
}

/** A crash, a hang or a malformed reply is a finding under no clause of the rulebook. */
function unlistedCases({ findings, clauses }: RunResult): TestCase[] {
  const listed = new Set(clauses.map(({ rulebook, id }) => `${rulebook} ${id}`));
  const keyOf = ({ rulebook, clause }: Finding) => `${rulebook} ${clause}`;
  return groupBy(
    findings.filter((finding) => !listed.has(keyOf(finding))),
    keyOf,
  ).map((group) => ({
    suite: group[0].rulebook,
    name: group[0].clause,
    ...failedBy(group),
  }));
}

/** CI tools show skipped tests as green, so a run without a verdict must also hold an error. */
function verdictCases(result: RunResult): TestCase[] {
  const { word, sentence, qualifications } = verdictOf(result);
  const undecided = result.verdict === "inconclusive" || result.interrupted;
  if (!undecided && (result.verdict === "fail" || result.fullConformance)) return [];
  const outcome = { tag: undecided ? "error" : "skipped", message: `${word}: ${sentence}` } as const;
  return [{ suite: "bookcheck", name: "verdict", outcome, text: qualifications.join("\n") }];
}

function staleCases({ stale }: RunResult): TestCase[] {
  if (stale.length === 0) return [];
  const outcome = { tag: "skipped", message: `stale: ${STALE_ADVICE}` } as const;
  return [{ suite: "bookcheck", name: "baseline", outcome, text: stale.map(stalePhrase).join("\n") }];
}

function totalsOf(cases: readonly TestCase[]) {
  const tagged = (tag: string) => cases.filter(({ outcome }) => outcome?.tag === tag).length;
  return { tests: cases.length, failures: tagged("failure"), errors: tagged("error"), skipped: tagged("skipped") };
}

function caseElement({ suite, name, outcome, text }: TestCase): string {
  // Jenkins and GitLab fetch the file that an [[ATTACHMENT|path]] names.
  const body = text.split("\n").map(escapeMarkup).join("\n").replaceAll("[[ATTACHMENT|", "[\\u{5b}ATTACHMENT|");
  const inner = outcome
    ? `<${outcome.tag}${attributes({ message: outcome.message })}>${body}</${outcome.tag}>`
    : `<system-out>${body}</system-out>`;
  return `    <testcase${attributes({ classname: suite, name })}>${inner}</testcase>`;
}

const attributes = (values: Readonly<Record<string, string | number>>) =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join("");
