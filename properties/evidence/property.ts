import type { Side } from "../../oracles/market/events.js";
import type { ObservedOrder } from "./order.js";
import type { Moment, Step, Subjects } from "./step.js";

/** Why an answer breaks a rule, in two short phrases with the figures. */
export interface Complaint {
  readonly expected: string;
  readonly actual: string;
  /** Overrides the property's own `deed` for this complaint. */
  readonly deed?: string;
  /** The order at fault. It gives the breach its side, and a property complains of each order once. */
  readonly order?: ObservedOrder;
  /** The side, where no one order is at fault. */
  readonly side?: Side;
  /** Another clause explains the same answer better, so this one is listed after it. */
  readonly secondary?: boolean;
  /** Overrides the property's own `invariant` for this complaint. */
  readonly invariant?: boolean;
}

/** "held" if the rule decided something and the engine got it right; undefined if this shows nothing either way. */
export type Verdict = "held" | Complaint | undefined;

/** A check of one clause against the engine's own answers. */
export interface Property<M extends Moment = Moment> {
  readonly clause: string;
  /** The rule as a headline. A clause may have several properties. */
  readonly title: string;
  /**
   * What an engine that breaks it has done, for a finding's summary. It completes "The engine", names no order, and
   * claims only what one answer shows: "let a Post Only order take". Without it, the summary tells the wrong answer.
   */
  readonly deed?: string;
  /** What it looks at: see `Subjects`. */
  readonly on: M;
  /**
   * No honest design breaks it, as when a limit is passed, shares appear or vanish, a refused request changes
   * something, or an instruction is accepted and disobeyed. A breach is then a defect, and gets a case of its own.
   */
  readonly invariant?: boolean;
  judge(subject: Subjects[M], step: Step): Verdict;
}

/** Defines a property, giving `judge` the type of the subject that `on` names. */
export function property<M extends Moment>(definition: Property<M>): Property {
  return definition;
}

export const heldIf = (decided: boolean | undefined): Verdict => (decided ? "held" : undefined);
