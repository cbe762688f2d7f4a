import type { Event } from "../../oracles/market/events.js";
import type { Step } from "../trace.js";

/** A deeper book is kept only for the step that is being judged. */
const MOST_ROWS = 40;
/** Of an old order that is still open: its entry, and so many of its latest replaces. */
const MOST_REPLACES = 8;

/** Of the events that name no order, a later one with the same subject takes the place of an earlier. */
export function subjectOf(event: Event): string {
  const { symbol, firm, reason } = event as { symbol?: string; firm?: string; reason?: string };
  return JSON.stringify([event.type, symbol, firm, reason]);
}

/** The steps from which a finding's case is cut: all the latest, and older ones while they still bear on the book. */
export class History {
  steps: Step[] = [];
  /** By order, the shares that it traded in steps that are no longer kept. */
  readonly forgottenFills = new Map<string, number>();
  private oldSteps = 0;

  add(step: Step): void {
    const { book = [], depth = [], reports } = step.answer;
    this.steps.push(Math.max(book.length, depth.length) > MOST_ROWS ? { ...step, answer: { reports } } : step);
  }

  /** Trimming costs as much as all that is kept, so it waits until there is enough to gain. */
  isOver(recent: number): boolean {
    return this.steps.length > 1.25 * this.oldSteps + 2 * recent;
  }

  trim(recent: number, isOpen: (id: string) => boolean): void {
    const latest = this.steps.splice(-recent);
    const named = new Set<string>();
    for (const { event, answer } of latest) {
      if ("id" in event) named.add(event.id);
      for (const each of answer.reports) if (each.type === "trade") named.add(each.maker);
    }
    const matters = (id: string) => named.has(id) || isOpen(id);
    const seen = new Map<string, number>();
    const countOf = (key: string) => seen.set(key, (seen.get(key) ?? 0) + 1).get(key) as number;
    const bears = (event: Event) => {
      if (!("id" in event)) return countOf(subjectOf(event)) === 1;
      return matters(event.id) && (event.type === "order" || countOf(`#${event.id}`) <= MOST_REPLACES);
    };
    const fills = this.forgottenFills;
    for (const id of fills.keys()) if (!matters(id)) fills.delete(id);
    const kept: Step[] = [];
    for (const step of this.steps.reverse()) {
      if (bears(step.event)) kept.push(step);
      else addFills(fills, step, matters);
    }
    this.steps = kept.reverse().concat(latest);
    this.oldSteps = kept.length;
  }
}

export function addFills(
  fills: Map<string, number>,
  { answer }: Pick<Step, "answer">,
  counts: (id: string) => boolean,
) {
  for (const report of answer.reports) {
    if (report.type !== "trade") continue;
    const { maker, taker, qty } = report;
    if (counts(maker)) fills.set(maker, (fills.get(maker) ?? 0) + qty);
    if (counts(taker)) fills.set(taker, (fills.get(taker) ?? 0) + qty);
  }
}
