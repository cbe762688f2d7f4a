import {
  type ClauseView,
  FILINGS,
  type FilingView,
  isInRun,
  NOT_IN_RUN,
  unquotedPhrase,
  viewOf,
  withRepeats,
} from "../filings/view.js";
import { type Content, type Html, html } from "../markup.js";
import type { ClauseResult, RunResult } from "../model.js";
import { count } from "../phrases.js";
import { status } from "./clauses.js";
import { bullets, factList } from "./page.js";

type AnchorOf = (clause: ClauseResult) => string | undefined;

/** Each filing that the run checked, paragraph by paragraph. */
export function filingsSection(result: RunResult, anchorOf: AnchorOf): Html {
  const views = FILINGS.map((filing) => viewOf(filing, result));
  const [checked, others] = [views.filter(isInRun), views.filter((view) => !isInRun(view))];
  const links = checked.map(({ rulebook, title }) => html`<a href="#filing-${rulebook}">${title}</a>`);
  return html`<h2 id="filings">The filings, paragraph by paragraph</h2>
    ${checked.length > 0 && html`<p>Each paragraph is in our own words, and is given for a buy; sells mirror it. A reading is our choice where the text is unclear or silent, and an engine that chooses otherwise breaks no filed text.</p>`}
    ${bullets([...links, ...others.map(({ rulebook, title }) => html`<span class="soft">${title}: ${NOT_IN_RUN}. See <code>bookcheck rules ${rulebook}</code>.</span>`)])}
    ${checked.map((view) => filingSection(view, anchorOf))}`;
}

function filingSection(view: FilingView, anchorOf: AnchorOf): Html {
  const paragraphs = withRepeats(view).map(
    ({ number, says, unchecked, clauses }) => html`<div class="paragraph">
      <h4>${number}</h4>
      <div><p>${says}</p>
      ${clauses.map((clause) => clauseBlock(clause, clause.toldUnder, anchorOf))}
      ${unchecked && html`<p class="soft"><b>Not checked${clauses.length > 0 && " in full"}.</b> ${unchecked}</p>`}</div>
    </div>`,
  );
  return html`<section class="filing" id="filing-${view.rulebook}"><h3>${view.title}</h3>${paragraphs}
    <p class="soft">${unquotedPhrase(view)}</p></section>`;
}

/** Our own prose marks names with backticks. */
const withCode = (text: string): Content =>
  text.split("`").map((part, place) => (place % 2 === 0 ? part : html`<code>${part}</code>`));

function clauseBlock(clause: ClauseView, toldUnder: string | undefined, anchorOf: AnchorOf): Content {
  const { id, basis, rule, properties, readings, notTestable, outcome } = clause;
  const standing = outcome?.standing ?? (notTestable ? "not-testable" : undefined);
  const anchor = outcome?.rows.map((row) => (row.status === "fail" ? anchorOf(row) : undefined)).find(Boolean);
  const mark = standing ? status(standing) : html`<span class="status">${NOT_IN_RUN}</span>`;
  const notes = [
    basis !== "filed" && `${basis}, not filed`,
    outcome && !notTestable && count(outcome.hits, "hit"),
    toldUnder && `see ${toldUnder}`,
  ].filter(Boolean);
  const reason = notTestable ?? outcome?.rows.find((row) => row.reason)?.reason;
  const checks = properties.length > 0 ? bullets(properties) : "Only the comparison with the reference.";
  const facts: [string, Content][] = [
    ["Clause", withCode(rule)],
    ["Why", reason],
    ["Checks", !notTestable && checks],
    ["Readings", bullets(readings.map(withCode))],
  ];
  return html`<div class="check ${standing ?? "unsupported"}">
    <p>${anchor ? html`<a href="#${anchor}">${mark}</a>` : mark} <code>${id}</code> <small>${notes.join("; ")}</small></p>
    ${!toldUnder && factList(facts.filter(([, text]) => text))}
  </div>`;
}
