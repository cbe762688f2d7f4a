import { MARKS } from "../market/events.js";
import { dollars } from "../market/price.js";
import { parseClock } from "../market/time.js";
import { VOCABULARY } from "../vocabulary.js";

const AMOUNTS = ["discretion", "previousClose"];
const COUNTS = [...VOCABULARY.fieldsOf("shares"), "tier", "roundLot"];

/** How an example's words are read: as written, or with buys and sells swapped and prices reflected around $10. */
export const AS_WRITTEN = { mirrored: false, side: (side) => side, price: dollars, offset: dollars };
export const MIRRORED = {
  mirrored: true,
  side: (side) => (side === "buy" ? "sell" : "buy"),
  price: (text) => dollars("20") - dollars(text),
  offset: (text) => 0 - dollars(text),
};

export const words = (text) => text.split(/\s+/).filter(Boolean);
export const items = (text) => text.split(",").map(words).filter(Boolean);

function valueNamed(name, text, view) {
  if (name === "price" || name === "stopPrice") return view.price(text);
  if (name === "offset" || name === "side") return view[name](text);
  if (name === "traders") return text.match(/[^+]+/g)?.map((id) => ({ id, suspended: id.endsWith("!") })) ?? [];
  if (AMOUNTS.includes(name)) return dollars(text);
  if (VOCABULARY.fieldsOf("time").includes(name)) return parseClock(text);
  if (COUNTS.includes(name)) return Number(text);
  return text === "false" ? false : text;
}

/** `name=value`, a kind, a time in force, or the name of a flag that is set. */
export function fields(list, view) {
  const entries = list.map((word) => {
    const [name, text] = word.split("=");
    if (text !== undefined) return [name, valueNamed(name, text, view)];
    if (word === "limit" || VOCABULARY.kinds.has(word)) return ["kind", word];
    return word === "day" || VOCABULARY.timesInForce.has(word) ? ["tif", word] : [word, true];
  });
  return Object.fromEntries(entries);
}

/** `100@10.05`, or `100` alone. */
function shares(text, view) {
  const [qty, price] = text.split("@");
  return price === undefined ? { qty: Number(qty) } : { qty: Number(qty), price: view.price(price) };
}

export function readEvent([type, first, second, ...rest], view) {
  const symbol = "A";
  const after = (...more) => fields([...more, ...rest].filter(Boolean), view);
  if (MARKS.includes(type)) {
    return { type: "order", id: first, symbol, side: view.side(type), ...shares(second, view), ...after() };
  }
  if (type === "quote" || type === "bands") {
    const [low, high] = (view.mirrored ? [second, first] : [first, second]).map((text) =>
      text === "-" ? null : view.price(text),
    );
    return { type, symbol, ...(type === "quote" ? { bid: low, ask: high } : { lower: low, upper: high }), ...after() };
  }
  if (type === "cancel" || type === "replace") return { type, id: first, ...after(second) };
  if (type === "sale") return { type, symbol, price: view.price(first), ...after(second) };
  if (type === "status") return { type, symbol, state: first };
  if (type === "excuse") return { type, symbol, reason: first, ...after(second) };
  if (type === "firm") return { type, firm: first, symbols: second === "-" ? [] : second.split("+"), ...after() };
  if (type === "ssr") return { type, symbol, active: first === "on" };
  if (type === "clock") return { type };
  throw new Error(`There is no event named ${type}`);
}

export function readReport([first, second, third, fourth], event, view) {
  if (second === "takes") return { type: "trade", maker: third, taker: first, ...shares(fourth, view) };
  if (first === "cancelled" || first === "routed") return { type: first, id: second, qty: Number(third) };
  if (first === "replaced") return { type: first, id: event.id };
  if (first === "rejected") return { type: first, id: event.id, reason: second };
  if (first === "standing") return { type: first, firm: event.firm, grounds: [second, third, fourth].filter(Boolean) };
  return { type: "obligation", firm: first, symbol: fourth ?? "A", side: second, status: third };
}

export function readRow([id, size, manner, shown], view) {
  const { qty, price } = shares(size, view);
  if (manner === "hidden") return { id, qty, price, displayPrice: null, displayQty: 0 };
  const display = manner === "shows" ? shares(shown, view) : { qty };
  return { id, qty, price, displayPrice: display.price ?? price, displayQty: display.qty };
}
