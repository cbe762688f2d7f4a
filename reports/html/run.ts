import { basisLabel, differencesOf, type Fault, faultsOf, rulebooksOf, waivedFaults } from "../faults.js";
import { type Content, html } from "../markup.js";
import type { ClauseResult, EngineFacts, Finding, RunResult } from "../model.js";
import { settingPhrases } from "../phrases.js";
import {
  breachPhrases,
  CAVEAT,
  engineName,
  QUOTING_HEADINGS,
  quotingCells,
  runFacts,
  STALE_ADVICE,
  stalePhrase,
  verdictOf,
} from "../verdict.js";
import { clauseSection, gapSection, tiles } from "./clauses.js";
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
  return page(
    `${word}: ${engineName(result)}, bookcheck ${KINDS[result.command].toLowerCase()}`,
    html`<p class="kicker">${KINDS[result.command]}</p>
    <h1>${engineName(result)}</h1>
    ${banner(tone, word, sentence, qualifications)}
    ${tiles(result.clauses)}
    ${factList([...runFacts(result), ["Date", startedAt.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC")]])}
    <p>${CAVEAT}</p>
    ${index(placed)}
    ${gapSection(result.clauses)}
    ${articles("Findings", findings)}
    ${articles("Waived findings", waived)}
    ${stale && html`<h2>Stale baseline entries</h2><p>${STALE_ADVICE}</p>${stale}`}
    ${quotingSection(result)}
    ${clauseSection(result.clauses, (clause) => anchorOf(clause, placed))}
    ${engineSection(result.engine)}
    <footer>Written by bookcheck ${result.bookcheck}. The check took ${(durationMs / 1000).toFixed(1)} s.</footer>`,
  );
}

function index(placed: readonly Placed[]): Content {
  const rows = placed.map(({ fault, anchor, label }) => {
    const { finding } = fault;
    const [difference] = differencesOf(finding);
    const gist = difference ? lines([`expected: ${difference[0]}`, `actual: ${difference[1]}`]) : finding.rule;
    return [
      html`<a href="#${anchor}">${label}</a>`,
      finding.clause,
      basisLabel(finding),
      rulebooksOf(fault),
      finding.breakdown?.message ?? gist,
    ];
  });
  return (
    rows.length > 1 &&
    html`<h2>What failed</h2>${table("index", ["finding", "clause", "basis", "rulebooks", "in short"], rows)}`
  );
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

function engineSection({ features, settings, declared }: EngineFacts): Content {
  const rows = Object.entries(settings).map(([name, value]) => {
    const usual = settingPhrases({ [name]: value }).length === 0;
    const source = usual ? (declared.includes(name) ? "the default, and declared" : "the default") : "not the default";
    return [html`<code>${name}</code>`, value, usual ? source : html`<b>${source}</b>`];
  });
  return html`<h2 id="engine">The engine's features and settings</h2>
    <p>Beyond day limit orders and cancels, it declares: ${features.join(", ") || "nothing"}.</p>
    ${table("settings", ["setting", "checked as", "which is"], rows)}`;
}
