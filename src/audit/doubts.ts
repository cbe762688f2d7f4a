import type { Trade } from "../../oracles/market/answers.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { featuresOf } from "../../oracles/vocabulary.js";
import type { Breach } from "../../properties/evidence/breach.js";
import type { Difference } from "../../properties/judge/difference.js";
import type { Omissions } from "../fix/log/omissions.js";
import type { Step } from "../trace.js";
import type { Comparison } from "./shadow.js";
import { ordersNamed } from "./steps.js";

/** What is wrong with a price that was reported is wrong whatever other report was lost. */
const PRICE_CLAUSES = ["book.limit-price", "book.maker-price"];
const LOST_REPORT = "a damaged line may have been a report on one of its orders";

const CUT_SHORT = "was still being answered when the log ends";
const UNFINISHED_CLAUSES = ["book.marketable", "book.uncrossed", "book.ioc", "book.fok", "book.market", "book.replace"];

/** Whether further reports could have made an answer right. */
function onlyLacks([first]: readonly Difference[], breaches: readonly Breach[]): boolean {
  if (!first) return breaches.every(({ clause }) => UNFINISHED_CLAUSES.includes(clause));
  const { symptom, expected, actual } = first;
  if (symptom !== "trade-size") return symptom === "missing-trade" || symptom === "missing-removal";
  // Trades of one pair at one price are added up, so one that is still to come shows as a last trade that is too small.
  return actual.length === 1 && (actual[0] as Trade).qty < (expected[0] as Trade).qty;
}

/** Keeps one security of a plain log from being accused of what the log cannot show. */
export class Doubts {
  /** The open orders that pause it, with the reason for each. */
  private readonly orders = new Map<string, string>();
  /** The losses so far, and the step by which the latest had happened. */
  private losses = { count: 0, step: -1 };
  /** A report was lost, and the book has since been found to differ, so it is unknown for the rest of the day. */
  private isLost = false;

  constructor(
    private readonly rulebook: Rulebook,
    private readonly omissions: Omissions,
    private readonly isOpen: (id: string) => boolean,
  ) {}

  /** Call before each step, with its index. Gives the orders that the reference cannot place from now on. */
  before({ event, pause, losses = 0, symbol }: Step, index: number): readonly string[] | undefined {
    if (symbol !== undefined && losses > this.losses.count) this.losses = { count: losses, step: index };
    const isOrder = event.type === "order" || event.type === "replace";
    const lacking = isOrder ? featuresOf(event).find((each) => !this.rulebook.features.has(each)) : undefined;
    if (!pause && lacking === undefined) return undefined;
    const ids = [...(pause?.orders ?? []), ...(isOrder && lacking !== undefined ? [event.id] : [])];
    const reason = pause?.reason ?? `an open order needs the feature ${lacking}, which ${this.rulebook.id} lacks`;
    for (const id of ids) this.orders.set(id, reason);
    return ids;
  }

  /** Call after each step. Tells whether it counts neither for the engine nor against it, and notes why. */
  setsAside(
    step: Step,
    compared: Comparison,
    differences: readonly Difference[],
    breaches: readonly Breach[],
  ): boolean {
    const { orders, omissions } = this;
    const fails = differences.length > 0 || breaches.length > 0;
    if (orders.size > 0) {
      omissions.paused.add(orders.values().next().value as string, step);
      const { event, answer, pause } = step;
      const named = [...ordersNamed(event, answer), ...(pause?.orders ?? [])];
      for (const id of named) if (!this.isOpen(id)) orders.delete(id);
      return true;
    }
    const excuse = fails && (step.excuse ?? (step.mayBeCut && onlyLacks(differences, breaches) && CUT_SHORT));
    if (excuse && !this.isLost) {
      omissions.excused.add(excuse, step);
      return true;
    }
    if (fails && this.losses.count > 0 && (compared.oldest <= this.losses.step || !compared.isWhole)) {
      const isOfPrice =
        differences.every(({ symptom }) => symptom === "trade-price") &&
        breaches.every(({ clause }) => PRICE_CLAUSES.includes(clause));
      this.isLost ||= !isOfPrice;
    }
    if (this.isLost) omissions.paused.add(LOST_REPORT, step);
    return this.isLost;
  }
}
