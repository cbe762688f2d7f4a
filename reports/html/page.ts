import { createHash } from "node:crypto";
import { type Content, Html, html } from "../markup.js";
import { STYLE } from "./style.js";

/**
 * Every frame of a ladder is in the page already, and this only chooses which one shows. So no text from an engine
 * ever passes through a script, and without one the last frames stay on show.
 */
const SCRIPT = `
for (const player of document.querySelectorAll(".player")) {
  const frames = [...player.querySelectorAll(".frame")];
  const rows = [...player.querySelectorAll("tr.event")];
  const buttons = [...player.querySelectorAll("button")];
  const last = frames.length - 1;
  let at = last;
  const target = (move) => ({ Home: 0, ArrowLeft: at - 1, ArrowRight: at + 1, End: last })[move];
  const show = (wanted) => {
    at = Math.max(0, Math.min(last, wanted));
    frames.forEach((frame, index) => frame.classList.toggle("current", index === at));
    rows.forEach((row, index) => row.setAttribute("aria-current", index === at));
    for (const button of buttons) {
      const back = ["Home", "ArrowLeft"].includes(button.value);
      button.setAttribute("aria-disabled", at === (back ? 0 : last));
    }
    const list = player.querySelector(".scroll");
    list.scrollTop = rows[at].offsetTop - list.clientHeight / 2;
    player.querySelector("output").textContent = frames[at].dataset.caption;
  };
  for (const button of buttons) button.addEventListener("click", () => show(target(button.value)));
  rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
  player.addEventListener("keydown", (event) => {
    const wanted = target(event.key);
    if (wanted === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    show(wanted);
  });
  player.tabIndex = 0;
  player.classList.add("live");
  show(last);
}
`;

const hash = (source: string) => `'sha256-${createHash("sha256").update(source).digest("base64")}'`;

/** A whole document. Its policy lets nothing load, and nothing run but the script above. */
export function page(title: string, body: Content): string {
  const policy = `default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}`;
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title}</title>
    <style>${new Html(STYLE)}</style>
    </head>
    <body><main>${body}</main><script>${new Html(SCRIPT)}</script></body>
    </html>
  `.source;
}

export const factList = (facts: readonly (readonly [string, Content])[]): Content =>
  facts.length > 0 && html`<dl>${facts.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;

export const lines = (texts: readonly string[]): Content => texts.map((text) => html`<div>${text}</div>`);

export const bullets = (items: readonly Content[]): Content =>
  items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

/** On a narrow screen a row's cells are stacked, each under its heading. */
export const cells = (contents: readonly Content[], headings: readonly string[]): Content =>
  contents.map((content, column) => html`<td data-label="${headings[column]}">${content}</td>`);

/** A row is its cells' contents, or a whole `tr`. */
export function table(kind: string, headings: readonly string[], rows: readonly (Html | readonly Content[])[]): Html {
  return html`<div class="scroll"><table class="${kind}">
    <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => (row instanceof Html ? row : html`<tr>${cells(row, headings)}</tr>`))}</tbody>
  </table></div>`;
}

export const noteRow = (note: string, columns: number): Html =>
  html`<tr class="note"><td colspan="${columns}">${note}</td></tr>`;

export function banner(tone: string, word: string, sentence: string): Html {
  return html`<div class="verdict ${tone}"><p><strong>${word}</strong> ${sentence}</p></div>`;
}
