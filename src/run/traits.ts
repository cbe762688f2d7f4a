import { LONGEST_TO_SIMPLIFY } from "../../properties/shrink/shrink.js";
import type { Told } from "./told.js";

const COMMONPLACE = ["trade", "quote", "firm"];

/** A case's ingredients, less those that most cases have. */
export const needsOf = ({ ingredients }: Told): string[] => ingredients.filter((each) => !COMMONPLACE.includes(each));

/** By trait, the clauses that state the figure behind it. A wrong figure spoils every clause that uses it. */
export const FIGURES: Readonly<Record<string, readonly string[]>> = {
  lot: ["lot.size"],
  band: ["quoting.percent-tiers", "quoting.percent-trigger"],
};

const LARGE_SIZE = 10_000;

/** Shrinking moves a case to $10 and to small sizes, unless the failure needs the figures that it has. */
function figuresOf({ finding, ingredients }: Told): string[] {
  const steps = finding.sessions.flatMap((session) => session.steps);
  // A case from a trace keeps the figures that were recorded.
  if (steps.some(({ line }) => line !== undefined)) return [];
  if (steps.some(({ event }) => "qty" in event && (event.qty ?? 0) >= LARGE_SIZE)) return ["size"];
  const prices = steps.flatMap(({ event }) => ("price" in event && event.price) || []);
  // A percentage often needs its prices, so that is no clue.
  const hasPercentage = ingredients.some((each) => ["quoting", "mm-peg", "market"].includes(each));
  return !hasPercentage && prices.length > 0 && prices.every((price) => Math.abs(Number(price) - 10) > 1)
    ? ["price"]
    : [];
}

/** What is unusual in a shrunk case, with every kind of peg as one. A rare enough trait stands alone. */
export function traitsOf(told: Told): string[] {
  const { finding } = told;
  if (finding.events > LONGEST_TO_SIMPLIFY) return ["length"];
  if (finding.sessions.some(({ start }) => start.securities.some(({ roundLot }) => roundLot))) return ["lot"];
  const figures = figuresOf(told);
  if (figures.includes("size")) return figures;
  return [...needsOf(told).map((each) => each.replace(/^(.*-peg|mdo)$/, "peg")), ...figures];
}
