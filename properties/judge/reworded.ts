import type { Report } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { checksOf } from "../checks.js";

/** The engine's reports, reworded as the reference words them wherever the two mean the same. */
export function reworded(
  event: Event,
  reference: readonly Report[],
  reports: readonly Report[],
  rulebook: Rulebook,
): readonly Report[] {
  return checksOf(rulebook)
    .flatMap(({ tolerances = [] }) => tolerances)
    .reduce((given, tolerance) => tolerance(event, reference, given, rulebook), reports);
}
