import type { Report, Trade } from "../../oracles/market/answers.js";
import type { Event } from "../../oracles/market/events.js";
import type { Rulebook } from "../../oracles/rulebook.js";

// What the protocol does not count as a difference.

export type SymbolOf = (id: string) => string | undefined;

export const tradesIn = (reports: readonly Report[]): Trade[] => reports.filter((report) => report.type === "trade");

/** Trades by symbol, with adjacent ones of one maker, taker and price merged. */
export function mergeTrades<T extends Omit<Trade, "type">>(trades: readonly T[], symbolOf: SymbolOf): T[] {
  const symbol = (trade: T) => symbolOf(trade.maker) ?? symbolOf(trade.taker) ?? "";
  const merged: T[] = [];
  for (const trade of trades.toSorted((a, b) => Number(symbol(a) > symbol(b)) - Number(symbol(a) < symbol(b)))) {
    const last = merged.at(-1);
    if (last?.maker === trade.maker && last.taker === trade.taker && last.price === trade.price) {
      merged[merged.length - 1] = { ...last, qty: last.qty + trade.qty };
    } else {
      merged.push(trade);
    }
  }
  return merged;
}

const about = (id: string, type: Report["type"]) => (report: Report) =>
  report.type === type && "id" in report && report.id === id;

export const rejects = (reports: readonly Report[], id: string): boolean => reports.some(about(id, "rejected"));

function cancelsWhole(reports: readonly Report[], id: string, qty: number): boolean {
  const cancelled = reports.some((report) => report.type === "cancelled" && report.id === id && report.qty === qty);
  const traded = tradesIn(reports).some(({ maker, taker }) => maker === id || taker === id);
  return cancelled && !traded && reports.some(about(id, "accepted"));
}

/** The engine's reports, reworded as the reference words them wherever the two mean the same. */
export function reworded(
  event: Event,
  reference: readonly Report[],
  reports: readonly Report[],
  rulebook: Rulebook,
): readonly Report[] {
  if (event.type === "replace") {
    const replaced = about(event.id, "replaced");
    if (![reference, reports].every((each) => each.some(about(event.id, "cancelled")))) return reports;
    return [...reference.filter(replaced), ...reports.filter((report) => !replaced(report))];
  }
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
}

/** Whether an engine with these features is held to a report at all. */
export const isOwed = (report: Report, features: readonly string[]): boolean =>
  report.type === "obligation"
    ? features.includes("quoting")
    : report.type !== "standing" || features.includes("registration");
