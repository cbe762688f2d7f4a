import { familyOf } from "../../oracles/clause.js";
import { groupBy } from "../../reports/faults.js";
import type { Told } from "./told.js";
import { FIGURES, needsOf, traitsOf } from "./traits.js";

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

/** Whether a specimen shows the same fault as a plainer one. */
function echoes(root: Told, told: Told): boolean {
  if (root.cause !== undefined && root.cause === told.cause) return true;
  if (root.finding.setting) return false;
  const [first, own] = [root.finding.clause, told.finding.clause];
  const [rootTraits, traits] = [traitsOf(root), traitsOf(told)];
  if (traits.some((trait) => FIGURES[trait]?.includes(first) && rootTraits.includes(trait))) return true;
  const hasRootsTraits = rootTraits.every((trait) => traits.includes(trait));
  if (first === own && root.symptom === told.symptom && hasRootsTraits) return true;
  const needs = needsOf(root);
  // A clause that no property names is a guess, and little weighs against a case that needs all of a rare mixture.
  if (
    root.finding.property &&
    !told.finding.property &&
    needs.length > 1 &&
    needs.every((each) => told.ingredients.includes(each))
  )
    return true;
  if (!isWithin(root, told)) return false;
  if (first === own) return !told.finding.setting || root.symptom === told.symptom;
  // Under another clause, the plainer one must have had a part in it, or be of its family and fail in the same way.
  const alike = root.symptom === told.symptom || told.symptom.startsWith("breaks:");
  if (alike && familyOf(first) === familyOf(own) && familyOf(first) !== "book") return true;
  return told.finding.property ? alike && told.finding.alsoBreaks.includes(first) : told.atWork.includes(first);
}

/** Gathers one rulebook's specimens into faults. The one that shows in the most ways is the likeliest root, and goes first. */
export function clusters(specimens: readonly Told[]): Cluster[] {
  const found: Cluster[] = [];
  for (const told of specimens.toSorted(byPlainness)) {
    const kin = found.filter(
      ([{ finding }]) => finding.clause === told.finding.clause && finding.setting?.name === told.finding.setting?.name,
    );
    const home =
      found.find((cluster) => cluster.some((root) => echoes(root, told))) ??
      (kin.length >= MOST_FOR_A_CLAUSE ? kin[0] : undefined);
    if (home) home.push(told);
    else found.push([told]);
  }
  return withoutSurplus(found.sort((a, b) => b.length - a.length)).map(firmestFirst);
}

const MOST_FOR_A_FAULT = 3;
/** Past the third finding, a weaker one that has all the traits of the strongest is taken for one more of its effects. */
function withoutSurplus(found: readonly Cluster[]): Cluster[] {
  const kept = [...found];
  const [top] = found;
  const traits = top ? traitsOf(top[0]) : [];
  for (const cluster of found.slice(1).reverse()) {
    if (!top || kept.length <= MOST_FOR_A_FAULT || traits.length === 0) break;
    if (!traits.every((trait) => traitsOf(cluster[0]).includes(trait))) continue;
    top.push(...cluster);
    kept.splice(kept.indexOf(cluster), 1);
  }
  return kept;
}

/** If any case of a fault breaks the filed text, that is the one to show: under the same clause, if there is one. */
function firmestFirst(cluster: Cluster): Cluster {
  const [root] = cluster;
  const elsewhere = ({ finding }: Told) => Number(finding.clause !== root.finding.clause);
  const filed = ({ finding }: Told) => Number(finding.basis === "filed");
  return cluster.toSorted((a, b) => filed(b) - filed(a) || elsewhere(a) - elsewhere(b)) as Cluster;
}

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
