import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xorshift128plus } from "pure-rand/generator/xorshift128plus";
import { Reference } from "../../../oracles/engine/reference.js";
import { CENT, formatPrice } from "../../../oracles/market/price.js";
import { HOUR, MILLISECOND } from "../../../oracles/market/time.js";
import { formatCaseLine } from "../../files/case-line.js";

export const startOf = (rulebook, symbols) => ({
  type: "start",
  rulebook: rulebook.id,
  date: rulebook.date,
  securities: symbols.map((symbol) => ({ symbol })),
});

/** An engine's steps for some events. */
export function* played(rulebook, start, events) {
  const engine = new Reference([rulebook]);
  engine.start(start);
  for (const event of events) yield { event, answer: engine.apply(event) };
}

/** A busy day of limit orders around $100. Each is cancelled `depth` orders later, whether or not it has filled. */
export function* busyDay({ length, symbols, depth = 200, seed = 1, quotes = false }) {
  const random = xorshift128plus(seed);
  const between = (low, high) => uniformInt(random, low, high);
  const sent = [];
  for (let index = 0; index < length; index++) {
    const time = 10 * HOUR + index * MILLISECOND;
    const symbol = symbols[between(0, symbols.length - 1)];
    if (quotes && index % 10 === 0) {
      yield { type: "quote", time, symbol, bid: between(9_990, 9_998) * CENT, ask: between(10_002, 10_010) * CENT };
    } else if (sent.length > depth) {
      yield { type: "cancel", time, id: sent.shift() };
    } else {
      const id = `order-${seed}-${String(index).padStart(9, "0")}`;
      const [side, sign] = between(0, 1) === 0 ? ["buy", 1] : ["sell", -1];
      sent.push(id);
      const price = (10_000 + sign * between(-12, 3)) * CENT;
      yield { type: "order", time, id, symbol, side, qty: 100 * between(1, 5), price };
    }
  }
}

export function* traceLines(start, steps, hello) {
  yield formatCaseLine({ start, hello });
  for (const step of steps) yield formatCaseLine(step);
}

function framed(body) {
  const head = `8=FIX.4.2|9=${body.length}|${body}`;
  const sum = Buffer.from(head.replaceAll("|", "\x01")).reduce((total, byte) => total + byte, 0);
  return `${head}10=${String(sum % 256).padStart(3, "0")}|`;
}

/** Steps of orders and cancels as a gateway logs them, on a day in winter. `more` gives an order's further fields. */
export function* logLines(steps, { date = "20251202", seqs = { in: 0, out: 0 }, more = () => "" } = {}) {
  const open = new Map();
  for (const { event, answer } of steps) {
    const sentAt = `${date}-${new Date(event.time / MILLISECOND + 5 * 3_600_000).toISOString().slice(11, 23)}`;
    const ask = (type, rest) => framed(`35=${type}|49=FIRM|56=EX|34=${++seqs.in}|52=${sentAt}|${rest}|`);
    const tell = (type, rest) => framed(`35=${type}|49=EX|56=FIRM|34=${++seqs.out}|52=${sentAt}|${rest}|`);
    const { id, type, symbol, side, qty, price } = event;
    const key = type === "order" ? `11=${id}` : `11=c${seqs.in}|41=${id}`;
    if (type === "order") {
      const terms = `55=${symbol}|54=${side === "buy" ? 1 : 2}|38=${qty}|40=2|44=${formatPrice(price)}`;
      yield ask("D", `${key}|${terms}${more(event)}`);
    } else {
      yield ask("F", key);
    }
    for (const report of answer.reports) {
      if (report.type === "accepted") {
        open.set(id, qty);
        yield tell("8", `${key}|150=0`);
      } else if (report.type === "rejected") {
        yield type === "order" ? tell("8", `${key}|150=8`) : tell("9", key);
      } else if (report.type === "cancelled") {
        open.delete(id);
        yield tell("8", `${key}|150=4`);
      } else {
        for (const party of [report.maker, report.taker]) {
          const left = open.get(party) - report.qty;
          if (left > 0) open.set(party, left);
          else open.delete(party);
          yield tell("8", `11=${party}|150=${left > 0 ? 1 : 2}|32=${report.qty}|31=${formatPrice(report.price)}`);
        }
      }
    }
  }
}
