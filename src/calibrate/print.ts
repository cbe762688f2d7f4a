import type { Answer } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import { formatClock } from "../../oracles/market/time.js";
import type { Conclusion, Evidence } from "../../properties/calibration/conclusion.js";
import { answerPhrases, depthPhrase, eventPhrase, fewOf, rowPhrase, setupPhrase } from "../../reports/phrases.js";

const HEADINGS: Readonly<Record<Conclusion["outcome"], string>> = {
  unchanged: "As assumed or already declared",
  untold: "Not asked, since no question about them may be sent to this engine",
  suggested: "Not declared, but the engine seems to have these",
  declared: "To declare",
  unexplained: "Defects or differences that no declaration explains. They are not declared, so a run will report them",
};

/** What was learned, with the events that decided each answer. The part to act on comes last, where it stays in view. */
export function conclusionLines(conclusions: readonly Conclusion[]): string[] {
  return Object.entries(HEADINGS).flatMap(([outcome, heading]) => {
    const own = conclusions.filter((each) => each.outcome === outcome);
    if (own.length === 0) return [];
    if (outcome === "untold") return [`${heading}: ${own.map(({ subject }) => subject).join(", ")}.`, ""];
    return [`${heading}:`, "", ...own.flatMap(linesOf)];
  });
}

const indented = (lines: readonly string[]) => lines.map((line) => `  ${line}`);

function linesOf({ subject, value, remark, evidence }: Conclusion): string[] {
  const title = value === undefined ? subject : `${subject}: ${value}`;
  return [...indented([title, ...indented([...(remark ? [remark] : []), ...evidence.flatMap(exchangeLines)])]), ""];
}

function exchangeLines({ session, answers, breakdown, expected }: Evidence): string[] {
  const events = session.events.map(printEvent);
  const timed = events.some(({ time }) => time !== events[0]?.time);
  const sent = events.map((event) => `${timed ? `${formatClock(event.time)}  ` : ""}${eventPhrase(event)}`);
  const width = Math.max(0, ...sent.map(({ length }) => length));
  const row = (left: string, right: string) => `${left.padEnd(width)}  ${right}`.trimEnd();
  const reports = (answer: Answer | undefined, event: Event<string>) =>
    answerPhrases(answer && printAnswer(answer), event).join(", ");
  const book = (answer: Answer | undefined) => {
    const { book: rows, depth } = printAnswer(answer ?? { reports: [] });
    return [
      ...(rows ? [row("", `book: ${fewOf(rows.map(rowPhrase)).join("; ") || "empty"}`)] : []),
      ...(depth ? [row("", depthPhrase(depth))] : []),
    ];
  };
  const last = events.at(-1);
  const { settings: _, ...start } = printStart(session.start);
  return [
    `Under ${start.rulebook}, ${setupPhrase(start, events)}:`,
    ...indented([
      ...events.map((event, index) => row(sent[index] ?? "", reports(answers[index], event))),
      ...book(answers[events.length - 1]),
      ...(breakdown ? [breakdown.message] : []),
      ...(expected && last ? [row("expected", reports(expected, last) || "no report"), ...book(expected)] : []),
    ]),
  ];
}
