import type { Terms } from "../../oracles/market/events.js";
import { sideOf } from "../../oracles/market/events.js";
import { isOffered } from "../evidence/misses.js";
import { sharesRemoved } from "../evidence/observer.js";
import type { ObservedOrder } from "../evidence/order.js";
import { untraded } from "../evidence/phrases.js";
import { type Property, property } from "../evidence/property.js";
import { rankOf } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Replacement, Step } from "../evidence/step.js";
import { isHidden } from "../evidence/terms.js";

// EDGX 11.10(e)(3). An engine may reject a change to a fixed term or ignore it, so the breach is to be seen acting on it.

function clauseFor(name: keyof Terms): string {
  if (name === "maxFloor") return "replace.max-floor";
  return name === "minQty" || name === "minQtyMode" ? "replace.min-qty" : "replace.terms";
}

const TERM_WORDS: Partial<Record<keyof Terms, string>> = {
  hidden: "display instruction",
  maxFloor: "Max Floor",
  minQty: "minimum quantity",
  stopPrice: "stop price",
  routable: "routing instruction",
  iso: "ISO instruction",
  kind: "type",
};

const inWords = (name: keyof Terms) => `an order's ${TERM_WORDS[name] ?? name}`;

/** What shows that the engine made a change that it may not. */
function signOf(name: keyof Terms, order: ObservedOrder, step: Step): string | false | undefined {
  const { id, terms, asked = {} } = order;
  const row = order.listedAt === step.index ? order.row : undefined;
  const hidden = isHidden(terms);
  const took = step.trades.find(({ taker }) => taker === id);
  const maker = took && step.order(took.maker);
  switch (name) {
    case "hidden":
      return (
        row &&
        hidden !== undefined &&
        (row.displayPrice === null) !== hidden &&
        `it is now ${hidden ? "displayed" : "hidden"}`
      );
    case "side":
    case "symbol": {
      const moved = row
        ? row.side !== sideOf(terms.side) || row.symbol !== terms.symbol
        : maker && maker.bookSide !== order.bookSide.far;
      return moved && `it is now a ${asked.side ?? terms.side} of ${asked.symbol ?? terms.symbol}`;
    }
    case "maxFloor":
      return (
        row &&
        !terms.maxFloor &&
        hidden === false &&
        row.displayQty < row.qty &&
        `it shows ${row.displayQty} of ${row.qty}`
      );
    case "routable":
      return !terms.routable && sharesRemoved(step, "routed", id) > 0 && "it is routed";
    case "iso":
      return (
        !terms.iso &&
        // Rule 611(b)(4) lets any order trade through a crossed market.
        order.bookSide.away + order.bookSide.far.away <= 0 &&
        took &&
        rankOf(order.side, took.price) + order.bookSide.far.away > 0 &&
        "it trades through the away quote"
      );
    case "kind":
      return (
        row && order.kind === "limit" && hidden === false && row.displayPrice === null && `it is now a ${asked.kind}`
      );
    default:
      return undefined;
  }
}

/** A lone change to one of these, to an unremarkable value, leaves an engine no reason of its own to refuse. */
function isPlainlyAllowed({ request, allowed }: Replacement, order: ObservedOrder): boolean {
  const [name] = allowed;
  const { market, terms } = order;
  if (allowed.length !== 1 || !name || market.precedents.replaced.has(name)) return false;
  if (order.kind !== "limit" || order.doubtful || order.filled > 0 || terms.postOnly || !market.calm) return false;
  if (order.limit > order.bound) return false;
  if (name === "side") return request.side === "sell";
  if (name === "stopPrice")
    return order.absent && (request.stopPrice ?? 0) > 0 && market.onTick(request.stopPrice ?? 0);
  const shares = name === "maxFloor" || (name === "minQty" && order.hidden) ? (request[name] ?? 0) : 0;
  return order.pinned && shares > 0 && shares < order.open && shares % market.lot === 0;
}

function changesOnlyWhatItMay(replacement: Replacement, step: Step): Ruling {
  const { order, accepted, allowed, fixed, request } = replacement;
  if (!order?.market.trading) return undefined;
  if (accepted) {
    for (const name of fixed) {
      const actual = signOf(name, order, step);
      if (actual)
        return {
          expected: `${order.id} keeps its ${name} term`,
          actual,
          deed:
            name === "maxFloor"
              ? "let a replace give a Max Floor to an order with no reserve"
              : `let a replace change ${inWords(name)}, which must stay as it was entered`,
          order,
          blame: [clauseFor(name)],
        };
    }
    const seen = allowed.some((name) => clauseFor(name) === "replace.terms");
    return fixed.length === 0 && seen ? { held: ["replace.terms"] } : undefined;
  }
  // The order may have ended first, as by expiring, and then the rejection says nothing of the change.
  if (step.answer.reports.some((report) => report.type === "cancelled" && report.id === order.id)) return undefined;
  if (fixed.length > 0) return { held: fixed.map(clauseFor) };
  const [name] = allowed;
  if (!name || !isPlainlyAllowed(replacement, order)) return undefined;
  const expected = `${name} of ${order.id} may change to ${name === "stopPrice" ? "another price" : request[name]}`;
  return {
    expected,
    actual: "the replace is rejected",
    deed: `rejected a replace of ${inWords(name)}, which may be changed`,
    order,
    blame: [clauseFor(name)],
  };
}

const noMinimumIsAdded = property({
  clause: "replace.min-qty",
  title: "A replace cannot add a minimum",
  deed: "held an order to a minimum quantity that a replace had added",
  on: "miss",
  judge(miss) {
    const { order, arrival, spare } = miss;
    const { asked, terms, ranked } = order;
    if (!asked?.minQty || terms.minQty !== undefined || spare >= Math.min(asked.minQty, order.open)) return undefined;
    const simple = order.kind === "limit" && Object.keys(asked).every((name) => name.startsWith("minQty"));
    if (
      !simple ||
      !order.row ||
      terms.stopPrice !== undefined ||
      ranked.low !== order.limit ||
      !isOffered(arrival, order.limit)
    )
      return undefined;
    return {
      expected: `${order.id} has no minimum, so it trades with ${arrival.order.id}`,
      actual: untraded(miss),
      order,
    };
  },
});

const newFloorApplies = property({
  clause: "replace.max-floor",
  title: "A reserve refills to its new Max Floor",
  deed: "refilled a reserve order to its old Max Floor after a replace had changed it",
  on: "event",
  judge(_, step) {
    const [trade] = step.trades;
    const order = step.trades.length === 1 && trade ? step.order(trade.maker) : undefined;
    const former = order?.former?.maxFloor;
    if (!order || !former || order.doubtful || order.listedAt !== step.index - 1) return undefined;
    const row = trade?.qty === order.showsAtMost && step.answer.book?.find(({ id }) => id === order.id);
    if (!row || step.event.type === "replace") return undefined;
    const expected = Math.min(row.qty, order.terms.maxFloor ?? 0);
    if (expected === Math.min(row.qty, former)) return undefined;
    if (row.displayQty === expected) return "held";
    if (row.displayQty !== Math.min(row.qty, former)) return undefined;
    return {
      expected: `${order.id} refills to ${expected}`,
      actual: `it shows ${row.displayQty}, by its old Max Floor`,
      order,
    };
  },
});

export const REPLACE: readonly Property[] = [
  ...sharing("replace", changesOnlyWhatItMay, {
    "replace.terms": "A replace changes only the terms that the rule lists",
    "replace.max-floor": "Max Floor changes only on an order with a reserve",
    "replace.min-qty": "A minimum may change, but not come or go",
  }),
  noMinimumIsAdded,
  newFloorApplies,
];
