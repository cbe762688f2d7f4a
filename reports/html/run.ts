import { type Fault, faultsOf, rulebooksOf, severityOf, severityWord, waivedFaults } from "../faults.js";
import { type Content, html } from "../markup.js";
import type { ClauseResult, EngineFacts, Finding, RunResult } from "../model.js";
import { clip, settingPhrases } from "../phrases.js";
import { headlineOf } from "../summary.js";
import { digestOf, engineName } from "../tested.js";
import {
  breachPhrases,
  QUOTING_HEADINGS,
  quotingCells,
  runFacts,
  STALE_ADVICE,
  stalePhrase,
  verdictOf,
} from "../verdict.js";
import { clauseSection, gapSection, tiles } from "./clauses.js";
import { filingsSection } from "./filings.js";
import { faultArticle } from "./finding.js";
import { banner, bullets, factList, lines, page, table } from "./page.js";

const MOST_BREACHES = 200;
const KINDS = { run: "Conformance report", audit: "Audit report", fuzz: "Fuzzing report" } as const;

interface Placed {
  readonly fault: Fault;
  readonly anchor: string;
  readonly label: string;
  readonly waiver?: string;
}

/** The report as one page that needs no network, reads without scripts and prints. */
export function renderHtml(result: RunResult): string {
  const { tone, word, sentence, qualifications } = verdictOf(result);
  const findings = faultsOf(result.findings).map(
    (fault, index): Placed => ({ fault, anchor: `finding-${index + 1}`, label: `Finding ${index + 1}` }),
  );
  const waived = waivedFaults(result.waived).map(
    (fault, index): Placed => ({
      fault,
      anchor: `waived-${index + 1}`,
      label: `Waived ${index + 1}`,
      waiver: fault.reason,
    }),
  );
  const placed = [...findings, ...waived];
  const articles = (title: string, group: readonly Placed[]) =>
    group.length > 0 && html`<h2>${title}</h2>${group.map((each) => faultArticle(each.fault, each))}`;
  const stale = bullets(result.stale.map(stalePhrase));
  const { startedAt, durationMs } = result.timings;
  const kind = result.selfCheck ? "Self-check of the reference" : KINDS[result.command];
  const linked = (clause: ClauseResult) => anchorOf(clause, placed);
  return page(
    `${word}: ${engineName(result)}, bookcheck ${kind.toLowerCase()}`,
    html`<p class="kicker">${kind}</p>
    <h1>${engineName(result)}</h1>
    ${banner(tone, word, sentence)}
    ${summaries(placed)}
    ${qualifications.length > 0 && html`<div class="notes">${bullets(qualifications)}</div>`}
    ${tiles(result)}
    ${articles("Findings", findings)}
    ${articles("Waived findings", waived)}
    ${stale && html`<h2>Stale baseline entries</h2><p>${STALE_ADVICE}</p>${stale}`}
    ${quotingSection(result)}
    <h2 id="tested">What was tested</h2>
    ${factList([...runFacts(result), ["Date", startedAt.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC")]])}
    ${result.answers && !result.interrupted && VERIFYING}
    ${gapSection(result.clauses)}
    ${filingsSection(result, linked)}
    ${clauseSection(result.clauses, linked)}
    ${settingsSection(result.engine)}
    <footer>Written by bookcheck ${result.bookcheck}. The check took ${(durationMs / 1000).toFixed(1)} s.
    Drawn from the report.json whose content has the digest <code>${digestOf(result)}</code>.</footer>`,
  );
}

const VERIFYING = html`<p>This page is not signed. To check it, run <code>bookcheck verify</code> on its folder, with the
  engine and this version of bookcheck. That plays the run again, and compares the answers and the reports.</p>`;

function summaries(placed: readonly Placed[]): Content {
  const items = placed.map(({ fault, anchor, waiver }) => {
    const { finding } = fault;
    const tone = waiver !== undefined ? "waived" : severityOf(finding) === "defect" ? "fail" : "caution";
    const trigger = finding.trigger && `Trigger: ${clip(finding.trigger, 400)} `;
    return html`<li class="${tone}"><span class="status">${waiver === undefined ? severityWord(finding) : "Waived"}</span>
      <div><a href="#${anchor}">${headlineOf(finding)}</a><small>${trigger}Under ${rulebooksOf(fault)}.</small></div></li>`;
  });
  return items.length > 0 && html`<ol class="summaries">${items}</ol>`;
}

function anchorOf({ id, rulebook }: ClauseResult, placed: readonly Placed[]): string | undefined {
  const where = (test: (finding: Finding) => boolean) =>
    placed.find(({ fault }) =>
      [fault.finding, ...fault.others].some((each) => each.rulebook === rulebook && test(each)),
    );
  return (where(({ clause }) => clause === id) ?? where(({ alsoBreaks }) => alsoBreaks.includes(id)))?.anchor;
}

function quotingSection({ quoting = [] }: RunResult): Content {
  const rows = quoting.map((time) => [...quotingCells(time), lines(breachPhrases(time, MOST_BREACHES))]);
  return rows.length > 0 && html`<h2>Quoting times</h2>${table("quoting", [...QUOTING_HEADINGS, "intervals"], rows)}`;
}

function settingsSection({ settings, declared }: EngineFacts): Content {
  const rows = Object.entries(settings).map(([name, value]) => {
    const usual = settingPhrases({ [name]: value }).length === 0;
    const source = usual ? (declared.includes(name) ? "the default, and declared" : "the default") : "not the default";
    return [html`<code>${name}</code>`, value, usual ? source : html`<b>${source}</b>`];
  });
  return html`<h2 id="settings">Settings</h2>
    ${table("settings", ["setting", "checked as", "which is"], rows)}`;
}
