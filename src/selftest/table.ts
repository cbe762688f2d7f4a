import { groupBy } from "../../reports/faults.js";
import { count, figure } from "../../reports/phrases.js";
import type { Score } from "./score.js";

const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const present = (scores: readonly Score[], field: "events" | "firstSession") =>
  scores.flatMap((each) => each[field] ?? []);
const share = (scores: readonly Score[], test: (score: Score) => boolean) =>
  `${scores.filter(test).length}/${scores.length}`;

export const HEADINGS = ["fault", "its clause", "caught", "blamed first", "sessions", "events"];

/** One fault's row. Over several seeds, the sessions are the median and the worst, and the events the median. */
export function cellsOf(scores: readonly [Score, ...Score[]]): string[] {
  const [{ fault, clause, caught }] = scores;
  const several = scores.length > 1;
  const blames = groupBy(
    scores.filter((each) => each.caught),
    ({ blamed }) => blamed[0] as string,
  ).map((group) => {
    const [{ blamed, rightly }] = group;
    return `${blamed[0] === clause ? "its clause" : blamed[0]}${rightly ? "" : " (wrong)"}${group.length < scores.length ? ` ×${group.length}` : ""}`;
  });
  const sessions = present(scores, "firstSession");
  const worst = several && sessions.length > 0 ? ` (${Math.max(...sessions)})` : "";
  return [
    fault,
    clause,
    several ? share(scores, (each) => each.caught) : caught ? "yes" : "NO",
    blames.join(", "),
    `${median(sessions) ?? ""}${worst}`,
    `${median(present(scores, "events")) ?? ""}`,
  ];
}

export function summaryOf(scores: readonly Score[]): string[] {
  const caught = scores.filter((each) => each.caught);
  const survivors = [...new Set(scores.filter((each) => !each.caught).map(({ fault }) => fault))];
  const rightly = (test: (score: Score) => boolean) =>
    `${((100 * caught.filter(test).length) / Math.max(1, caught.length)).toFixed(1)}%`;
  const exactly = rightly(({ blamed, clause }) => blamed[0] === clause);
  return [
    `Caught ${figure(caught.length)} of ${figure(scores.length)}.${survivors.length > 0 ? ` Survivors: ${survivors.join(", ")}.` : ""}`,
    `Blamed first on a right clause: ${rightly((each) => each.rightly)} (on the fault's own: ${exactly}).`,
    `Median case: ${count(median(present(caught, "events")) ?? 0, "event")}. No event can be removed in ${share(caught, (each) => each.minimal === true)}.`,
    `Most findings for one fault: ${Math.max(0, ...caught.map(({ blamed }) => blamed.length))}.`,
  ];
}
