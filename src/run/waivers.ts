import { groupBy } from "../../reports/faults.js";
import { clusters } from "./faults.js";
import type { Known } from "./outcome.js";
import type { Told } from "./told.js";
import { needsOf } from "./traits.js";

/**
 * The baseline's entry for each of one rulebook's specimens that it knows: by its fingerprint, or as a stray.
 * Shrinking now and then stops short, and leaves a known fault in a case of a new kind. Such a case is alone of its
 * kind and reads as the known fault, where a new fault shrinks to the same kind of case again and again.
 */
export function waiversOf(specimens: readonly Told[], baseline: readonly Known[]): Map<Told, Known> {
  const waivers = new Map<Told, Known>();
  for (const told of specimens) {
    const known = baseline.find(({ fingerprints }) => fingerprints.includes(told.fingerprint));
    if (known) waivers.set(told, known);
  }
  if (waivers.size === 0) return waivers;
  const unlisted = specimens.filter((told) => !waivers.has(told));
  const kinds = groupBy(unlisted, (told) => `${told.finding.clause} ${needsOf(told)}`);
  const strays = new Set(kinds.filter(({ length }) => length === 1).flat());
  for (const cluster of clusters(specimens)) {
    const known = cluster.map((told) => waivers.get(told)).find(Boolean);
    for (const told of cluster) if (known && strays.has(told) && !told.finding.breakdown) waivers.set(told, known);
  }
  return waivers;
}
