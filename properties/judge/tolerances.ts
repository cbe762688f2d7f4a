import type { Report, Trade } from "../../oracles/market/answers.js";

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

export const about = (id: string, type: Report["type"]) => (report: Report) =>
  report.type === type && "id" in report && report.id === id;

export const rejects = (reports: readonly Report[], id: string): boolean => reports.some(about(id, "rejected"));

/** Whether an engine with these features is held to a report at all. */
export const isOwed = (report: Report, features: readonly string[]): boolean =>
  report.type === "obligation"
    ? features.includes("quoting")
    : report.type !== "standing" || features.includes("registration");
