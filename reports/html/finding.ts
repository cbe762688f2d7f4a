import { basisLabel, differencesOf, type Fault, factsOf, outputOf, rulebooksOf, setupOf } from "../faults.js";
import { type Content, type Html, html } from "../markup.js";
import { headlineOf } from "../summary.js";
import { factList, lines, table } from "./page.js";
import { player } from "./player.js";

interface Place {
  readonly anchor: string;
  readonly label: string;
  /** The baseline's reason, for a waived finding. */
  readonly waiver?: string;
}

export function faultArticle(fault: Fault, { anchor, label, waiver }: Place): Html {
  const { finding } = fault;
  const { before, after } = factsOf(finding);
  const differences = differencesOf(finding);
  const fact = (name: string, value: Content): [string, Content][] => (value ? [[name, value]] : []);
  const [story] = finding.sessions;
  return html`<article id="${anchor}" class="${waiver === undefined ? "fail" : "waived"}">
    <p class="kicker">${label}: <code>${finding.clause}</code> <span class="tag ${finding.basis}">${basisLabel(finding)}</span></p>
    <h3>${headlineOf(finding)}</h3>
    ${factList([
      ...fact("Waived", waiver),
      ...before,
      ["Rulebook", rulebooksOf(fault)],
      ...fact("Setup", story && setupOf(story)),
      ...after,
      ...outputOf(finding).flatMap(([name, output]) => fact(name, html`<pre>${lines(output)}</pre>`)),
    ])}
    ${differences.length > 0 && table("sides", ["Expected", "Actual"], differences)}
    ${player(finding)}
    ${factList([
      ...fact("Case", finding.case && html`<code>${finding.case}</code>`),
      ...fact("Replay", finding.replay && html`<pre>${finding.replay}</pre>`),
    ])}
  </article>`;
}
