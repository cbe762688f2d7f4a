import { groupBy } from "../../reports/faults.js";
import type { Told } from "./told.js";

/** The specimens of one fault under one rulebook. The first is the one that is told. */
export type Cluster = [Told, ...Told[]];

const STRENGTH = { filed: 0, published: 1, assumed: 2 };

/** The plainest first, and a filed one before its equals. The last key makes the order the same in every merge. */
const byPlainness = (a: Told, b: Told) =>
  a.ingredients.length - b.ingredients.length ||
  STRENGTH[a.finding.basis] - STRENGTH[b.finding.basis] ||
  a.finding.events - b.finding.events ||
  a.finding.firstSession - b.finding.firstSession ||
  (a.caseText < b.caseText ? -1 : 1);

const isWithin = (root: Told, other: Told) => root.ingredients.every((each) => other.ingredients.includes(each));

/** A fault that is told under more cases than this is one fault with many faces. */
const MOST_FOR_A_CLAUSE = 2;

/** Gathers one rulebook's specimens into faults: a specimen that needs all that a plainer one needs is the same fault. */
export function clusters(specimens: readonly Told[]): Cluster[] {
  const found: Cluster[] = [];
  for (const told of specimens.toSorted(byPlainness)) {
    const kin = found.filter(
      ([root]) =>
        root.finding.clause === told.finding.clause && root.finding.setting?.name === told.finding.setting?.name,
    );
    const home = kin.find(([root]) => isWithin(root, told)) ?? (kin.length >= MOST_FOR_A_CLAUSE ? kin[0] : undefined);
    if (home) home.push(told);
    else found.push([told]);
  }
  return found.map(firmestFirst);
}

/** If any case of a fault breaks the filed text, that is the one to show. */
const firmestFirst = (cluster: Cluster): Cluster =>
  cluster.toSorted((a, b) => STRENGTH[a.finding.basis] - STRENGTH[b.finding.basis]) as Cluster;

/** Gives one key to the clusters, under different rulebooks, that are one fault. */
export function keysOf(all: readonly Cluster[]): Map<Cluster, string> {
  const keys = new Map<Cluster, string>();
  for (const kin of groupBy(all, ([{ finding }]) => finding.clause)) {
    const faults: Cluster[][] = [];
    for (const cluster of kin) {
      const [told] = cluster;
      const isOpen = (fault: Cluster[]) => fault.every(([other]) => other.finding.rulebook !== told.finding.rulebook);
      const shares = (fault: Cluster[]) =>
        fault.flat().some((other) => cluster.some((own) => isWithin(other, own) || isWithin(own, other)));
      const fault = faults.find((each) => isOpen(each) && shares(each));
      if (fault) fault.push(cluster);
      else faults.push([cluster]);
      keys.set(cluster, `${told.finding.clause}#${faults.findIndex((each) => each.includes(cluster)) + 1}`);
    }
  }
  return keys;
}

/** Whether a baseline entry with these fingerprints knows a specimen. */
export function isCoveredBy(told: Told, fingerprints: readonly string[]): boolean {
  return fingerprints.includes(told.fingerprint);
}
