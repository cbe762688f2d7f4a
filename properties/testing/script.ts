import { sideOf } from "../../oracles/market/events.js";
import { dollars } from "../../oracles/market/price.js";
import { MILLISECOND, parseClock, SECOND } from "../../oracles/market/time.js";

/*
 * Handmade sessions, one event a line, with the answer after "=>" and the book after "|":
 *
 *   +1.5ms sell s 100 20.03 tif=ioc => trade m s 20.03 100 | m 19.99 hidden, b 20.00
 *
 * A line comes a second after the last, unless it starts with "+Nms" or "@HH:MM:SS". The routine reports are implied:
 * `accepted`, `replaced`, and the `cancelled` of a cancel or of an IOC's remainder ("=> silence" leaves them out).
 * A row is an id and a ranked price, then "hidden" or a display price, "shows=N" and "qty=N" where they differ.
 */

const PRICES = ["price", "discretion", "stopPrice", "offset", "lower", "upper"];
const OTHER_SIDE = { buy: "sell", sell: "buy" };

export class Script {
  time = parseClock("10:00:00");
  orders = new Map();

  /** With a pivot, buys and sells change places and prices are reflected about it. */
  constructor(pivot) {
    this.pivot = pivot && dollars(pivot);
  }

  price = (text) => (text === "-" ? null : this.pivot ? 2 * this.pivot - dollars(text) : dollars(text));
  side = (side) => (this.pivot ? OTHER_SIDE[side] : side);

  read(line) {
    const [, request, reports = "", rows] = /^(.*?)(?:=>(.*?))?(?:\|(.*))?$/.exec(line);
    const event = this.event(request.trim().split(/ +/));
    const answer = { reports: this.reports(event, list(reports)) };
    return { event, answer: rows === undefined ? answer : { ...answer, book: list(rows).map((row) => this.row(row)) } };
  }

  event(words) {
    const when = /^[+@]/.test(words[0]) ? words.shift() : undefined;
    if (when?.startsWith("@")) this.time = parseClock(when.slice(1));
    else this.time += when ? Math.round(Number.parseFloat(when) * MILLISECOND) : SECOND;
    const [type, a, b, c] = words.filter((word) => !word.includes("="));
    const base = { time: this.time, symbol: "ABC", ...this.terms(words) };
    switch (type) {
      case "buy":
      case "sell":
        return {
          type: "order",
          id: a,
          side: this.side(type),
          qty: Number(b),
          ...(c && { price: this.price(c) }),
          ...base,
        };
      case "cancel":
      case "replace":
        return { type, id: a, time: this.time, ...this.terms(words) };
      case "quote":
        return { type, bid: this.price(this.pivot ? b : a), ask: this.price(this.pivot ? a : b), ...base };
      case "sale":
        return { type, price: this.price(a), ...base };
      case "firm":
        return { type, firm: a, symbols: ["ABC"], ...base };
      default:
        return { type, ...base };
    }
  }

  terms(words) {
    const pairs = words.filter((word) => word.includes("=")).map((word) => word.split("="));
    return Object.fromEntries(pairs.map(([name, text]) => [name, this.term(name, text)]));
  }

  term(name, text) {
    if (name === "offset") return this.pivot ? -dollars(text) : dollars(text);
    if (PRICES.includes(name)) return name === "discretion" ? dollars(text) : this.price(text);
    return /^(true|false|\d+|\[.*)$/.test(text) && !name.endsWith("Capital") ? JSON.parse(text) : text;
  }

  reports(event, stated) {
    const has = (type) => stated.some(([word]) => word === type);
    const silent = has("silence") || has("rejected");
    const reports = [];
    if (event.type === "order" && !has("rejected")) {
      reports.push({ type: "accepted", id: event.id });
      this.orders.set(event.id, { ...event, open: event.qty });
    }
    const order = this.orders.get(event.id);
    if (event.type === "replace" && !silent) {
      reports.push({ type: "replaced", id: event.id });
      if (order && event.qty) Object.assign(order, { open: order.open + event.qty - order.qty, qty: event.qty });
    }
    for (const words of stated) if (words[0] !== "silence") reports.push(this.report(event, words));
    const ends = event.type === "cancel" || (event.type === "order" && (event.tif || event.kind === "market"));
    if (ends && !silent && order?.open > 0) reports.push(this.report(event, ["cancelled", event.id]));
    return reports;
  }

  report(event, [type, a, b, c, d]) {
    const take = (id, qty) => {
      const order = this.orders.get(id);
      if (order) order.open -= qty;
      return qty;
    };
    if (type === "rejected") return { type, id: event.id };
    if (type === "trade") return { type, maker: a, taker: b, price: this.price(c), qty: take(a, take(b, Number(d))) };
    if (type === "cancelled" || type === "routed")
      return { type, id: a, qty: take(a, Number(b ?? this.orders.get(a).open)) };
    if (type === "standing") return { type, firm: event.firm, grounds: a ? [a] : [] };
    return { type: "obligation", firm: "MM", symbol: "ABC", side: this.side(a), status: type };
  }

  row(words) {
    const [id, price, shown = price] = words.filter((word) => !word.includes("="));
    const { side = "buy", open = 100 } = this.orders.get(id) ?? {};
    const { qty = open, shows = qty } = this.terms(words);
    const display =
      shown === "hidden"
        ? { displayPrice: null, displayQty: 0 }
        : { displayPrice: this.price(shown), displayQty: shows };
    return { id, symbol: "ABC", side: sideOf(side), qty, price: this.price(price), ...display };
  }
}

const list = (text) =>
  text
    .split(",")
    .map((item) => item.trim().split(/ +/))
    .filter(([word]) => word);
