import type { Side } from "../../oracles/market/events.js";

/** A property's complaint about one answer. */
export interface Breach {
  readonly clause: string;
  /** The title of the property that is broken. */
  readonly title: string;
  /** Completes "The engine", if the property has words for it. */
  readonly deed?: string;
  /** What the rule demands here, with the figures: "a bid of 7.45 or more". */
  readonly expected: string;
  /** What the engine did: "a is ranked at 7.40". */
  readonly actual: string;
  /** The side of the order or quote that the rule is about. */
  readonly side?: Side;
  /** Set if no honest design does this, so that it is a defect whatever the basis of its clause. */
  readonly invariant?: true;
}
