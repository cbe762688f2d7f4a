// engine.restart, as far as one answer can show it. What a restart does to later answers is found by the comparison
// and by a twin, and triage blames it when the case passes without its restart.

import type { Answer } from "../../oracles/market/answers.js";
import type { Time } from "../../oracles/market/time.js";
import type { Observer } from "../evidence/observer.js";
import { heldIf, property } from "../evidence/property.js";
import { compareBooks } from "../judge/compare-books.js";
import { compareDepth } from "../judge/compare-depth.js";

declare module "../evidence/step.js" {
  interface Subjects {
    /** At a restart with the time of the event before it, so that nothing can fall due: the answer to that event. */
    restart: Answer;
  }
}

/** Gives the function to call once each answer is applied. */
export function watchRestarts(observer: Observer): () => void {
  let before: Answer | undefined;
  let time: Time | undefined;
  return () => {
    const { event, answer } = observer;
    if (before && event.type === "restart" && event.time === time) observer.witness("restart", before);
    before = answer;
    time = event.time;
  };
}

export const restartChangesNothing = property({
  clause: "engine.restart",
  title: "A restart reports nothing, and leaves the book as it was",
  invariant: true,
  on: "restart",
  judge(before, { answer: { reports, book, depth } }) {
    const [report] = reports;
    if (report) {
      const id = "id" in report ? report.id : "maker" in report ? report.maker : report.firm;
      return {
        expected: "a restart reports nothing",
        actual: `it reports ${report.type} for ${id}`,
        deed: "sent a report that nothing had made due",
      };
    }
    const [moved] = before.book && book ? compareBooks(before.book, book) : [];
    if (moved) {
      const [id, other] = moved.orders;
      const change = CHANGES[moved.symptom] ?? (other === undefined ? "is listed otherwise" : `falls behind ${other}`);
      return { expected: "the book is as it was before the restart", actual: `${id} ${change}` };
    }
    const [changed] = before.depth && depth ? compareDepth(before.depth, depth) : [];
    if (changed) return { expected: `${changed.expected[0]}, as before the restart`, actual: `${changed.actual[0]}` };
    return heldIf(!!(before.book && book?.length) || !!(before.depth && depth?.length));
  },
});

const CHANGES: Readonly<Record<string, string>> = {
  "missing-row": "is gone",
  "extra-row": "appears",
  "row-size": "has another size",
  "row-price": "has another price",
  "row-display": "is displayed otherwise",
};
