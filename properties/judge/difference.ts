import type { BookRow, Report } from "../../oracles/market/answers.js";

/** How an answer differs from the reference's. Shrinking holds this fixed, so that one fault does not turn into another. */
export type Symptom =
  | "refused"
  | "admitted"
  | "acknowledgement"
  | "extra-trade"
  | "missing-trade"
  | "trade-party"
  | "trade-price"
  | "trade-size"
  | "extra-removal"
  | "missing-removal"
  | "removal-size"
  | "extra-row"
  | "missing-row"
  | "row-size"
  | "row-price"
  | "row-display"
  | "queue"
  | "depth-extra"
  | "depth-missing"
  | "depth-size"
  | "depth-order"
  | "obligation"
  | "standing";

/** Something to show the user: a report, a resting order, or plain words. */
export type Exhibit = Report | BookRow | string;

export interface Difference {
  readonly symptom: Symptom;
  /** The orders that it is about, the most affected first. */
  readonly orders: readonly string[];
  readonly expected: readonly Exhibit[];
  readonly actual: readonly Exhibit[];
}
