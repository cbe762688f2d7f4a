/** Colour never carries a meaning alone, so that a page printed in grey says the same. */
export const STYLE = `
:root { --ink: #1b2430; --soft: #566170; --rule: #d7dce3; --wash: #f4f6f9; --blue: #1c54a8; --blue-wash: #e6eefb;
  --green: #17663a; --green-wash: #e8f5ec; --red: #b01e1e; --red-wash: #fdecec; --amber: #7d5200; --amber-wash: #fff4d9;
  --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace; }
* { box-sizing: border-box; print-color-adjust: exact; }
html { font: 15px/1.45 system-ui, "Segoe UI", "Liberation Sans", sans-serif; color: var(--ink); background: #fff; }
body { margin: 0; overflow-wrap: break-word; }
main { max-width: 76rem; margin: 0 auto; padding: 2.5rem 1.5rem; }
h1 { font-size: 2rem; line-height: 1.2; margin: 0.1rem 0 1.2rem; }
h2 { font-size: 1.3rem; margin: 2.4rem 0 0.8rem; padding-bottom: 0.3rem; border-bottom: 2px solid var(--ink); }
h3 { font-size: 1.1rem; margin: 1.4rem 0 0.5rem; }
h4 { font-size: 0.95rem; margin: 0.5rem 0 0; }
h2, h3, h4, .kicker { break-after: avoid; }
p, ul { margin: 0.5rem 0; }
a { color: var(--blue); }
code, pre { font-family: var(--mono); font-size: 0.88em; }
pre { margin: 0; padding: 0.4rem 0.6rem; background: var(--wash); border-radius: 4px; white-space: pre-wrap; }
small, .soft, footer { color: var(--soft); }
footer { margin-top: 2.5rem; padding-top: 0.6rem; border-top: 1px solid var(--rule); font-size: 0.85rem; }
.kicker { margin: 0; color: var(--soft); font-size: 0.8rem; letter-spacing: 0.08em; text-transform: uppercase; }
dl { display: grid; grid-template-columns: 6.5rem minmax(0, 1fr); gap: 0.25rem 1rem; margin: 0.8rem 0; }
dt { color: var(--soft); }
dd { margin: 0; }

.pass { --tone: var(--green); --tint: var(--green-wash); }
.fail { --tone: var(--red); --tint: var(--red-wash); }
.caution, .differs, .waived, .departs, .unexercised { --tone: var(--amber); --tint: var(--amber-wash); }
.unsupported, .unchecked, .not-testable { --tone: var(--soft); --tint: var(--wash); }
.verdict { padding: 0.6rem 1.1rem; border-left: 6px solid var(--tone); background: var(--tint); }
.verdict p { font-size: 1.1rem; }
.verdict strong { margin-right: 0.6rem; color: var(--tone); font-size: 1.35rem; }
.summaries { margin: 0.8rem 0; padding: 0; list-style: none; counter-reset: finding; }
.summaries li { display: grid; grid-template-columns: 8rem minmax(0, 1fr); gap: 0 0.6rem; padding: 0.55rem 0;
  border-bottom: 1px solid var(--rule); align-items: baseline; }
.summaries li:not(.waived) > .status::before { counter-increment: finding; content: counter(finding) ". "; }
.summaries a { color: inherit; font-size: 1.1rem; font-weight: 600; text-decoration-color: var(--rule); }
.summaries small { display: block; font-size: 0.85rem; }
.notes ul { margin: 0.8rem 0; padding: 0.5rem 0.8rem 0.5rem 1.8rem; background: var(--amber-wash); }
.tiles { display: flex; flex-wrap: wrap; gap: 0.4rem; align-items: center; margin: 0.6rem 0; }
.tiles p { flex: 0 0 17rem; margin: 0; line-height: 1.25; }
.tiles small { display: block; }
.tile { min-width: 6rem; padding: 0.3rem 0.7rem; border-radius: 4px; background: var(--tint); color: var(--tone); font-size: 0.9rem; }
.tile b { font-size: 1.3rem; }
.paragraph { display: grid; grid-template-columns: 11rem minmax(0, 1fr); gap: 0 1rem; padding: 0.2rem 0 0.4rem; border-top: 1px solid var(--rule); }
.check { margin: 0.4rem 0; padding: 0 0 0 0.7rem; border-left: 3px solid var(--tone); font-size: 0.9rem; }
.check p { margin: 0; }
.check > p code { font-weight: 700; }
.check dl { grid-template-columns: 4.2rem minmax(0, 1fr); gap: 0.1rem 0.6rem; margin: 0.2rem 0; }
.check ul { margin: 0; padding-left: 1rem; }
.check ul:has(li:only-child) { padding: 0; list-style: none; }
.status { color: var(--tone); font-weight: 600; white-space: nowrap; }
.tag { margin-left: 0.4rem; padding: 0.1rem 0.5rem; border: 1px solid; border-radius: 1rem; color: var(--soft);
  font-size: 0.75rem; font-weight: 600; vertical-align: middle; white-space: nowrap; }
.tag.filed { background: var(--ink); color: #fff; }

.scroll { overflow-x: auto; margin: 0.8rem 0; }
table { width: 100%; border-collapse: collapse; font-size: 0.92rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.55rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
thead th { color: var(--soft); font-size: 0.8rem; overflow-wrap: normal; }
tr, .frame, .verdict, pre { break-inside: avoid; }
.note td { color: var(--soft); font-style: italic; text-align: center; }
.matrix td + td, .matrix th + th { width: 8.6rem; border-left: 2px solid #fff; }
.matrix td[class] { background: var(--tint); }
.matrix .clause td { border-bottom: 0; }
.matrix .clause { break-after: avoid; }
.matrix .rule td { padding-bottom: 0.6rem; color: var(--soft); font-size: 0.85rem; }
.matrix small { display: block; font-size: 0.72rem; }
.matrix code { font-weight: 700; white-space: nowrap; }
.matrix small b { color: var(--ink); }
.index td:first-child, .index td:nth-child(3) { white-space: nowrap; }

article { margin: 1.2rem 0; padding: 0 1.2rem 0.6rem; border: 1px solid var(--rule); border-top: 4px solid var(--tone, var(--blue));
  border-radius: 4px; }
article .kicker { margin-top: 0.9rem; }
.kicker code, .kicker .tag { letter-spacing: 0; text-transform: none; }
.kicker code { color: var(--ink); font-size: 0.85rem; }
article h3 { margin-top: 0.3rem; }
.sides { table-layout: fixed; }
.sides td { border-bottom-color: #fff; }
.sides td:first-child { background: var(--blue-wash); border-right: 2px solid #fff; }
.sides td:last-child { background: var(--amber-wash); }
.fail .sides td:first-child, .waived .sides td:first-child { background: var(--green-wash); }
.fail .sides td:last-child, .waived .sides td:last-child { background: var(--red-wash); }
.events td:nth-child(-n + 2) { width: 1%; color: var(--soft); white-space: nowrap; }
.events .note td { white-space: normal; }
.events .failing td { font-weight: 600; color: var(--ink); }
.events .failing td:first-child { box-shadow: inset 4px 0 var(--tone, var(--blue)); }

.frames { display: flex; flex-wrap: wrap; gap: 0.8rem 1.2rem; }
.frame { display: none; flex: 1 1 18rem; gap: 0.8rem 1.2rem; flex-wrap: wrap; align-content: start; }
.frame:nth-last-child(-n + 2) { display: flex; }
.frame:has(figure + figure) { flex: 2 1 37rem; }
figure { flex: 1 1 17rem; min-width: 0; max-width: 40rem; margin: 0; }
figcaption { font-size: 0.85rem; margin-bottom: 0.2rem; }
figcaption span { display: block; color: var(--soft); }
.ladder { table-layout: fixed; font-size: 0.85rem; border: 1px solid var(--rule); }
.ladder th, .ladder td { padding: 0.15rem 0.4rem; height: 2.25rem; line-height: 1.2; vertical-align: middle; }
.ladder tr > :first-child { text-align: right; }
.ladder tr > :nth-child(2) { width: 6.4rem; padding-inline: 0; background: var(--wash); text-align: center; }
.ladder .note > td:first-child { text-align: center; }
.ladder small { display: block; color: var(--ink); font-weight: 400; }
.ladder .best-buy { box-shadow: inset 0 2px var(--blue); background: var(--blue-wash); }
.ladder .best-sell { box-shadow: inset 0 -2px var(--blue); background: var(--blue-wash); }
.best { color: var(--blue); font-weight: 700; }
.order { display: inline-block; margin: 1px; padding: 0.1rem 0.35rem; border: 1px solid var(--soft); border-radius: 3px; background: #fff; }
.order.hidden { border-style: dashed; }
.order.odd { border: 2px solid var(--red); background: var(--red-wash); }
.order.odd.hidden { border-style: dashed; }
.key { margin: 0.4rem 0; color: var(--soft); font-size: 0.8rem; }
.controls { display: none; }

@media screen {
  .live { outline-offset: 6px; }
  .live .scroll { position: relative; max-height: max(24rem, 50vh); overflow-y: auto; }
  .live .events th { position: sticky; top: 0; background: #fff; }
  .live .controls { display: flex; flex-wrap: wrap; gap: 0.3rem; align-items: center; margin: 0.8rem 0; }
  .live .frame { display: none; }
  .live .frame.current { display: flex; }
  .live tr.event { cursor: pointer; }
  .live tr.event:hover { background: var(--wash); }
  .live tr.event[aria-current="true"] { background: var(--blue-wash); }
  button { padding: 0.25rem 0.7rem; border: 1px solid var(--soft); border-radius: 4px; background: #fff; color: inherit;
    font: inherit; font-size: 0.85rem; cursor: pointer; }
  button[aria-disabled="true"] { opacity: 0.4; cursor: default; }
  output { margin-left: 0.5rem; font-size: 0.9rem; font-weight: 600; }
}
@media screen and (min-width: 72rem) {
  .scroll:has(.matrix) { overflow: visible; }
  .matrix thead th { position: sticky; top: 0; background: #fff; }
}
@media screen and (width < 72rem) {
  .matrix thead { display: none; }
  .matrix, .matrix tbody, .matrix .rule, .matrix .rule td { display: block; }
  .matrix .clause { display: grid; grid-template-columns: repeat(auto-fit, minmax(7.2rem, 1fr)); gap: 2px; }
  .matrix .clause td { width: auto; padding-inline: 0.35rem; border: 0; }
  .matrix .status { font-size: 0.8rem; }
  .matrix .rule td { padding-inline: 0.35rem; }
  .matrix .clause td:first-child { grid-column: 1 / -1; }
  .matrix td:empty { display: none; }
  .matrix td[class]::before { content: attr(data-label); display: block; color: var(--soft); font-size: 0.75rem; }
}
@media screen and (max-width: 40rem) {
  main { padding: 1.2rem 0.7rem; }
  h1 { font-size: 1.6rem; }
  article { padding: 0 0.6rem 0.4rem; }
  dl, .check dl, .paragraph, .summaries li { display: block; }
  dt { margin-top: 0.35rem; font-size: 0.8rem; }
  .tiles p { flex-basis: 100%; }
  .tiles small { display: inline; }
  .ladder tr > :nth-child(2) { width: 5.4rem; }
  :is(.events, .gaps, .index, .quoting, .settings) thead { display: none; }
  :is(.events, .gaps, .index, .quoting, .settings), :is(.events, .gaps, .index, .quoting, .settings) tbody { display: block; }
  :is(.events, .gaps, .index, .quoting, .settings) tr { display: flex; flex-wrap: wrap; padding: 0.3rem 0; border-bottom: 1px solid var(--rule); }
  :is(.events, .gaps, .index, .quoting, .settings) td { min-width: 0; max-width: 100%; padding: 0 0.5rem; border: 0; }
  :is(.events, .gaps, .index, .quoting, .settings) td:empty { display: none; }
  .events td:nth-child(-n + 2) { width: auto; }
  .events td:nth-child(n + 3), .gaps td, .note td, .settings td:first-child { flex-basis: 100%; }
  .events .failing { box-shadow: inset 4px 0 var(--tone, var(--blue)); }
  .events td:nth-child(n + 4)::before, .quoting td::before, .index td + td::before, .settings td:nth-child(2)::before {
    content: attr(data-label) ": "; color: var(--soft); font-size: 0.8rem; font-weight: 400; }
  .events td > div:first-child { display: inline; }
}
@page { margin: 15mm 13mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; } }
@media print {
  html { font-size: 8.5pt; }
  main { max-width: none; padding: 0; }
  a { color: inherit; text-decoration: none; }
  article, .paragraph, .tiles, .summaries li { break-inside: avoid; }
  .filing h3 { margin-top: 2rem; }
  .scroll { overflow: visible; }
  .matrix td + td, .matrix th + th { width: auto; padding-inline: 0.3rem; white-space: normal; }
  .matrix small { font-size: 0.8rem; }
  .frame { flex: 0 1 calc(50% - 0.6rem); }
  .frame:has(figure + figure) { flex-basis: 100%; }
  .matrix .status { font-size: 0.8rem; }
  footer { margin-top: 0.5rem; break-before: avoid; }
}
`;
