import { refusal } from "../engine/arrival.js";
import type { Market } from "../engine/market.js";
import type { Order } from "../engine/order.js";
import { sweep } from "../engine/sweep.js";
import { type ReplaceEvent, sideOf, type Terms } from "../market/events.js";
import type { Rules } from "../rules.js";

type Term = keyof Terms;

/** book.replace */
export function replace(order: Order, request: ReplaceEvent, market: Market): void {
  const { rules, venue } = market;
  const asked = changedTerms(order, request);
  const changed = asked.filter((term) => rules.mayChange(term, order, request, market));
  const next = rules.admit(order.id, merged(order, request, changed), market, order);
  next.open += order.open - order.terms.qty;
  next.elected = order.elected;
  const keepsStamp = rules.keepsStamp(changed, order, next.terms, market);
  const clause =
    changed.length < asked.length && venue.settings.fixedTerms === "reject"
      ? "book.replace"
      : refusal(next, market, order);
  if (clause !== undefined) {
    venue.reject(order.id, clause);
  } else if (next.open <= 0) {
    market.remove(order, "book.replace");
  } else if (
    !keepsStamp &&
    venue.settings.postOnlyReplace === "reject" &&
    offBook(order, market, () => wouldBeCancelledWhole(next, market))
  ) {
    venue.reject(order.id, "book.replace");
  } else {
    market.decided("book.replace", order);
    venue.reports.push({ type: "replaced", id: order.id });
    if (keepsStamp) {
      order.terms = next.terms;
      order.open = next.open;
      order.shown = Math.min(order.shown, order.open);
    } else {
      market.drop(order);
      venue.orders.set(next.id, next);
      rules.arrive(next, market);
    }
  }
}

/** The list in EDGX 11.10(e)(3), less the minimum quantity. */
export const mayChange: Rules["mayChange"] = (term, { terms, side }, request) => {
  if (term === "kind") return terms.kind === "limit" && request.kind === "market";
  if (term === "side") return sideOf(request.side ?? side) === side;
  if (term === "maxFloor" || term === "stopPrice") return terms[term] !== undefined;
  return term === "price" || term === "qty";
};

export const keepsStamp: Rules["keepsStamp"] = (changed, order, terms, { venue }) =>
  venue.settings.replacePriority === "keep-on-decrease" &&
  changed.every((term) => (term === "qty" ? terms.qty < order.terms.qty : HARMLESS.includes(term)));

const HARMLESS: readonly Term[] = ["maxFloor", "stopPrice", "side"];

/** A restated value is no change. */
export function changedTerms(order: Order, request: ReplaceEvent): Term[] {
  const { terms } = order;
  return (Object.keys(request) as Term[]).filter((term) => {
    const value = request[term];
    if (!(term in terms) || value === undefined) return false;
    if (term === "hidden") return value !== order.hidden;
    if (term === "offset" && !terms.qdp) return value !== (terms.offset ?? 0);
    if (term === "instructions") return Object.entries(value).some(([name, is]) => terms.instructions?.[name] !== is);
    return value !== terms[term];
  });
}

function merged(order: Order, request: ReplaceEvent, changed: readonly Term[]): Terms {
  const terms: Record<string, unknown> = { ...order.terms };
  if (changed.includes("kind")) terms.price = undefined;
  for (const term of changed) terms[term] = request[term];
  return terms as unknown as Terms;
}

/** Asks something of the book as an arriving replace would find it, with the old order gone. */
function offBook(order: Order, { book }: Market, ask: () => boolean): boolean {
  if (order.state !== "resting") return ask();
  book[order.side].remove(order);
  const answer = ask();
  book[order.side].add(order);
  return answer;
}

function wouldBeCancelledWhole(order: Order, market: Market): boolean {
  const { rules } = market;
  if (!order.terms.postOnly || order.awaitsElection || (order.pegged && market.crossed)) return false;
  order.ranked = rules.ownPrice(order, market);
  let takes = false;
  const { declined } = sweep(order, market, (trial) => {
    takes = (trial.fills.length > 0 || !!trial.removals?.length) && rules.keeps(order, trial, market);
    return false;
  });
  if (takes || rules.takersOf(order, market).length > 0) return false;
  const placement = rules.place(order, market);
  return placement === undefined ? declined.length > 0 : !rules.mayPost(order, placement, declined, market);
}
