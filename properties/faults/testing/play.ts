import { Reference } from "../../../oracles/engine/reference.js";
import { dollars } from "../../../oracles/market/price.js";
import { printAnswer } from "../../../oracles/market/printed.js";
import { HOUR } from "../../../oracles/market/time.js";

const order =
  (side) =>
  (id, qty, price, terms = {}) => ({
    type: "order",
    id,
    symbol: "A",
    side,
    qty,
    price: price && dollars(price),
    ...terms,
  });

export const buy = order("buy");
export const sell = order("sell");
export const cancel = (id) => ({ type: "cancel", id });
export const quote = (bid, ask) => ({ type: "quote", symbol: "A", bid: dollars(bid), ask: dollars(ask) });
export const MARKET_MAKER = { type: "firm", firm: "F", symbols: ["A"] };
export const QUOTE = { firm: "F", obligation: true };

/** The answer to the last event. An event with no time has that of the one before, from 10:00 on. */
export function lastAnswer(rulebook, events, security = {}) {
  const engine = new Reference([rulebook]);
  engine.start({
    type: "start",
    rulebook: rulebook.id,
    date: rulebook.date,
    securities: [{ symbol: "A", ...security }],
  });
  let time = 10 * HOUR;
  const answers = events.map((event) => {
    time = event.time ?? time;
    return engine.apply({ ...event, time, book: true });
  });
  const { reports, book } = printAnswer(answers.at(-1));
  return {
    trades: reports.filter(({ type }) => type === "trade").map(({ maker, qty, price }) => `${maker} ${qty}@${price}`),
    others: reports.filter(({ type }) => type !== "trade").map(({ type, id, status }) => status ?? `${type} ${id}`),
    book: book.map(({ id, price, displayPrice }) => `${id} ${price} shows ${displayPrice}`),
  };
}
