import type { Answer } from "../../oracles/market/answers.js";
import { type OrderEvent, opposite } from "../../oracles/market/events.js";
import { above } from "../../oracles/market/mirror.js";
import type { Price } from "../../oracles/market/price.js";
import { lastEvent, type Trial } from "../blame/trial.js";
import type { Engine } from "../engine.js";
import { orderId } from "../generators/names.js";
import { adapted } from "../generators/sendable.js";
import { isOfDepth, sideKey } from "../judge/compare-depth.js";
import { idsIn } from "../judge/relations.js";
import { tradesIn } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { omit } from "../shrink/edits.js";
import { attempt } from "./minimise.js";

type AtPrice = { readonly price: Price; readonly qty: number };

const sharesAt = (price: Price, all: readonly AtPrice[]) =>
  all.reduce((shares, each) => shares + (each.price === price ? each.qty : 0), 0);

/**
 * With no book to go by, a wrong depth may be a true picture of a wrong book. So an order is sent to take the levels
 * in question. If its trades are out by just as much as the depth was, they are the failure, and the depth is right.
 */
export async function faultBehindDepth(scope: Scope, engine: Engine, trial: Trial): Promise<Trial | undefined> {
  const { book, depth } = trial.answers.at(-1) as Answer;
  const due = trial.expected.at(-1)?.answer.depth;
  if (book || !depth || !due || !isOfDepth(trial.failure.differences[0]?.symptom)) return undefined;
  const surplusAt = (level: (typeof depth)[number]) => {
    const [given, owed] = [depth, due].map((levels) => levels.filter((each) => sideKey(each) === sideKey(level)));
    return sharesAt(level.price, given ?? []) - sharesAt(level.price, owed ?? []);
  };
  const [first, ...others] = [...depth, ...due].filter(surplusAt);
  if (!first || !trial.session.start.securities.some(({ symbol }) => symbol === first.symbol)) return undefined;
  const wrong = [first, ...others.filter((level) => sideKey(level) === sideKey(first))];
  const { events, start } = trial.session;
  const shares = events.reduce((sum, event) => sum + ("qty" in event ? Math.max(0, event.qty ?? 0) : 0), 0);
  const taker: OrderEvent = {
    type: "order",
    time: lastEvent(trial).time,
    id: orderId(idsIn(trial.session).length),
    symbol: first.symbol,
    side: opposite(first.side),
    qty: Math.min(shares, scope.rulebook.parameters.maxQty, scope.hello.maxQty ?? Infinity),
    price: wrong.reduce((worst, { price }) => (above(first.side, worst, price) ? price : worst), first.price),
  };
  const session = { start, events: [...events.map((event) => omit(event, "depth")), adapted(taker, scope)] };
  const swept = await attempt(scope, engine, session, ({ differences }) => differences.length > 0);
  if (swept?.failure.index !== events.length) return undefined;
  const [taken, owed] = [swept.answers.at(-1), swept.expected.at(-1)?.answer].map((each) =>
    tradesIn(each?.reports ?? []),
  );
  const bearsOut = (level: typeof first) =>
    sharesAt(level.price, taken ?? []) - sharesAt(level.price, owed ?? []) === surplusAt(level);
  return wrong.every(bearsOut) ? swept : undefined;
}
