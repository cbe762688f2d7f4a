import type { Report } from "../../oracles/market/answers.js";
import type { Tolerance } from "../family.js";
import { about, rejects, tradesIn } from "../judge/tolerances.js";

function cancelsWhole(reports: readonly Report[], id: string, qty: number): boolean {
  const cancelled = reports.some((report) => report.type === "cancelled" && report.id === id && report.qty === qty);
  const traded = tradesIn(reports).some(({ maker, taker }) => maker === id || taker === id);
  return cancelled && !traded && reports.some(about(id, "accepted"));
}

/** A replace that ends in a cancel may be reported as `replaced` first, or not. */
export const replacedThenCancelled: Tolerance = (event, reference, reports) => {
  if (event.type !== "replace") return reports;
  const replaced = about(event.id, "replaced");
  if (![reference, reports].every((each) => each.some(about(event.id, "cancelled")))) return reports;
  return [...reference.filter(replaced), ...reports.filter((report) => !replaced(report))];
};

/** Accepting an order and cancelling it whole is the same as rejecting it, unless the clause says "not accepted". */
export const acceptedThenCancelled: Tolerance = (event, reference, reports, rulebook) => {
  if (event.type !== "order") return reports;
  const { id, qty } = event;
  const others = reports.filter((report) => !("id" in report && report.id === id));
  const own = reports.length - others.length;
  const refusal = reference.find(about(id, "rejected"));
  if (refusal?.type === "rejected" && own === 2 && cancelsWhole(reports, id, qty)) {
    return rulebook.clauses.get(refusal.reason ?? "")?.refuses ? reports : [refusal, ...others];
  }
  if (own === 1 && rejects(reports, id) && cancelsWhole(reference, id, qty)) {
    return [{ type: "accepted", id }, { type: "cancelled", id, qty }, ...others];
  }
  return reports;
};
