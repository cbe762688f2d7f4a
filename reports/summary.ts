// A finding in one sentence: what the engine did, and not what the rule says.

import type { Basis } from "../oracles/clause.js";

interface Failing {
  readonly clause: string;
  readonly basis: Basis;
  readonly citation: string;
  readonly symptom: string;
  /** The complaint of the clause's own property, if it has one. */
  readonly breach?: { readonly title: string; readonly expected: string; readonly actual: string };
  /** The type of the event that failed. */
  readonly event?: string;
}

const BY_CLAUSE = new Map([
  ["engine.crash", "crashed"],
  ["engine.timeout", "stopped answering"],
  ["engine.protocol", "sent a malformed reply"],
  ["engine.repeat", "answered one session differently at different times"],
]);

const BY_SYMPTOM = new Map([
  ["refused", "rejected a valid {}"],
  ["admitted", "accepted a {} that it should reject"],
  ["acknowledgement", "did not acknowledge a {} as it should"],
  ["extra-trade", "made a trade that should not happen"],
  ["missing-trade", "missed a trade"],
  ["trade-party", "traded with the wrong order"],
  ["trade-price", "traded at the wrong price"],
  ["trade-size", "traded the wrong number of shares"],
  ["extra-removal", "cancelled or routed shares that should stay"],
  ["missing-removal", "kept shares that should be cancelled or routed"],
  ["removal-size", "cancelled or routed the wrong number of shares"],
  ["extra-row", "has an order on its book that should not be there"],
  ["missing-row", "lacks an order that should be on its book"],
  ["row-size", "has an order on its book with the wrong size"],
  ["row-price", "rested an order at the wrong price"],
  ["row-display", "displayed an order at the wrong size or price"],
  ["queue", "queued two orders the wrong way round"],
  ["depth-extra", "has a level in its depth that should not be there"],
  ["depth-missing", "lacks a level that should be in its depth"],
  ["depth-size", "has the wrong number of shares at a level of its depth"],
  ["depth-order", "listed its depth out of order"],
  ["obligation", "misjudged a market maker's duty to quote"],
  ["standing", "misjudged a market maker's standing"],
  ["inconsistent", "answered two equivalent sessions differently"],
]);

export function summaryOf({ clause, basis, citation, symptom, breach, event = "request" }: Failing): string {
  const deed = BY_CLAUSE.get(clause) ?? BY_SYMPTOM.get(symptom.replace(/:.*/, ""));
  const told =
    deed?.replace("{}", event).replace(/\ba order/, "an order") ?? `broke the rule "${breach?.title ?? clause}"`;
  const when = clause === "engine.restart" && deed && symptom !== "inconsistent" ? " after a restart" : "";
  return `The engine ${told}${when} (${basis === "filed" && citation ? citation : clause}).`;
}

/** A clause's own sentence says what is forbidden, which misleads where the engine failed to do what is allowed. */
export function ruleFor(clause: string, symptom: string): string | undefined {
  if (clause === "book.valid" && symptom !== "admitted")
    return "A request that breaks no rule is accepted, and acknowledged once.";
  if (clause === "book.limit-price" && symptom.startsWith("row-"))
    return "A limit order rests at exactly the price that it states.";
  return undefined;
}
