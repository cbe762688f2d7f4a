import type { Report } from "../../oracles/market/answers.js";
import { quotePhrase } from "../../oracles/nms/family.js";
import { type EventRow, isNote, tableOf } from "../faults.js";
import { type Content, type Html, html } from "../markup.js";
import type { Finding, StoryStep } from "../model.js";
import { named } from "../phrases.js";
import { ladder, nearAxis, steadyAxis, type View } from "./ladder.js";
import { cells, lines, noteRow, table } from "./page.js";

const MOST_ROWS = 45;

/** Each button does what its key does. */
const BUTTONS = { Home: "« First", ArrowLeft: "‹ Back", ArrowRight: "Next ›", End: "Last »" };

interface Frame {
  readonly row: EventRow;
  readonly symbol: string;
  readonly reference: View;
  /** At the failing event, if the engine gave its book. */
  readonly engine?: View;
}

/** A finding's events, and a price ladder that steps through them. */
export function player(finding: Finding): Content {
  const { headings, rows } = tableOf(finding, MOST_ROWS);
  const symbols = symbolsOf(finding);
  // A report keeps the book only for the later events of a long case.
  const stepped = rows.slice(rows.length > MOST_ROWS ? rows.findLastIndex(isNote) + 1 : 0);
  const frames = stepped.flatMap((row) => (isNote(row) ? [] : frameOf(finding, row, symbols.get(row.step) ?? "")));
  if (frames.length === 0) return false;
  const events = rows.map((row) => {
    if (isNote(row)) return noteRow(row.note, headings.length);
    const contents = [row.number, row.time, row.event, lines(row.answer)];
    return html`<tr class="${stepped.includes(row) && "event"}${row.failing && " failing"}">${cells(contents, headings)}</tr>`;
  });
  const buttons = Object.entries(BUTTONS).map(
    ([key, label]) => html`<button type="button" value="${key}">${label}</button>`,
  );
  const unit = headings[0] === "line" ? "line" : "event";
  return html`<div class="player" role="group" aria-label="The events and the book. The arrow keys step through them.">
    ${table("events", headings, events)}
    <div class="controls">${buttons}<output></output></div>
    <div class="frames">${frames.map((frame) => frameHtml(frame, frames, unit))}</div>
    <p class="key">Each box is an order and its open shares, at its ranked price, in queue order from the left.
    NBB and NBO are the national best bid and offer.${frames.at(-1)?.engine && " A heavy outline marks an order on which the two books differ."}</p>
  </div>`;
}

/** The security to show at each step: the event's, its order's, or else the one before. */
function symbolsOf({ sessions }: Finding): Map<StoryStep, string> {
  const symbols = new Map<StoryStep, string>();
  for (const { start, steps } of sessions) {
    const orders = new Map<string, string>();
    let symbol = start.securities[0]?.symbol ?? "";
    for (const step of steps) {
      const { event } = step;
      if (event.type === "cancel" || event.type === "replace") symbol = orders.get(event.id) ?? symbol;
      else if ("symbol" in event) symbol = event.symbol;
      if (event.type === "order" && !orders.has(event.id)) orders.set(event.id, symbol);
      symbols.set(step, symbol);
    }
  }
  return symbols;
}

function frameOf(finding: Finding, row: EventRow, symbol: string): Frame {
  const { step, failing } = row;
  const elsewhere = new Set(
    finding.sessions
      .find(({ steps }) => steps.includes(step))
      ?.steps.flatMap(({ event }) => (event.type === "order" && event.symbol !== symbol ? event.id : [])),
  );
  const view = (book: StoryStep["book"], reports: readonly Report<string>[]): View => ({
    rows: book.filter((order) => order.symbol === symbol),
    reports: reports.filter(
      (report) => report.type === "trade" && !(elsewhere.has(report.maker) && elsewhere.has(report.taker)),
    ),
    ...step.nbbo.find((quote) => quote.symbol === symbol),
  });
  const answered = step.answer?.reports ?? [];
  const reference = view(step.book, failing ? finding.expected.reports : answered);
  // An engine does not tell its NBBO, and the reference's may not hold for a book that has gone astray.
  const engine =
    failing && step.answer?.book ? { ...view(step.answer.book, answered), bid: null, ask: null } : undefined;
  return { row, symbol, reference, engine };
}

function frameHtml({ row, symbol, reference, engine }: Frame, frames: readonly Frame[], unit: string): Html {
  const views = frames.flatMap((frame) =>
    frame.symbol === symbol ? [frame.reference, frame.engine ?? []].flat() : [],
  );
  const axis = steadyAxis(views) ?? nearAxis(reference, engine);
  const when = `${named(symbol)} after ${unit} ${row.number}`;
  const nbbo = reference.bid === undefined ? "no NBBO" : `NBBO ${quotePhrase(reference.bid, reference.ask ?? null)}`;
  const picture = (title: string, detail: string, view: View, other?: View) =>
    html`<figure><figcaption><b>${title}</b><span>${detail}</span></figcaption>${ladder(view, axis, other)}</figure>`;
  return html`<div class="frame" data-caption="${unit} ${row.number}, ${row.time}, ${row.event}">
    ${picture(row.failing ? "Expected: the reference's book" : "The reference's book", `${when}, ${nbbo}`, reference, engine)}
    ${engine && picture("Actual: the engine's book", when, engine, reference)}
  </div>`;
}
