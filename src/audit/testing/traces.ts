import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xorshift128plus } from "pure-rand/generator/xorshift128plus";
import { Reference } from "../../../oracles/engine/reference.js";
import { CENT, formatPrice } from "../../../oracles/market/price.js";
import { HOUR, MILLISECOND } from "../../../oracles/market/time.js";
import { formatCaseLine } from "../../files/case-line.js";
import { VENUE_TAGS } from "../../fix/tags.js";
import { writeTerms } from "../../fix/terms.js";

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

/** The fields of an order's terms, less a TimeInForce that says nothing. */
const termFields = (terms) =>
  writeTerms(terms, VENUE_TAGS, "2025-12-02")
    .filter(([tag, value]) => value !== undefined && `${tag}=${value}` !== "59=0")
    .map(([tag, value]) => `${tag}=${value}`)
    .join("|");

const isPartial = ({ terms, filled }, { qty }) => terms.stp !== undefined && qty < terms.qty - filled;

/**
 * Steps of requests as a gateway logs them, on a day in winter. `more` gives an order's further fields, `termsOf` the
 * terms that are written for it, and `firmOf` the client that sent it.
 */
export function* logLines(steps, { more = () => "", termsOf = (terms) => terms, firmOf = () => "FIRM" } = {}) {
  const orders = new Map();
  const seqs = new Map();
  let changes = 0;
  for (const { event, answer } of steps) {
    const sentAt = `20251202-${new Date(event.time / MILLISECOND + 5 * 3_600_000).toISOString().slice(11, 23)}`;
    const message = (type, route, rest) =>
      framed(`35=${type}|${route}|34=${seqs.set(route, (seqs.get(route) ?? 0) + 1).get(route)}|52=${sentAt}|${rest}|`);
    const ask = (type, rest) => message(type, `49=${firmOf(event.id)}|56=EX`, rest);
    const tell = (id, type, rest) => message(type, `49=EX|56=${firmOf(id)}`, rest);
    const execute = (id, execType, names, rest = "") => {
      const { terms, filled, paid, key } = orders.get(id);
      const leaves = execType === "4" ? 0 : Math.max(0, terms.qty - filled);
      const status = execType === "4" ? 4 : filled === 0 ? 0 : leaves > 0 ? 1 : 2;
      const average = filled > 0 ? (paid / filled / 1e6).toFixed(4) : 0;
      if (execType === "4" || (execType === "F" && leaves === 0)) orders.delete(id);
      const totals = `151=${leaves}|14=${filled}|6=${average}${rest}`;
      return tell(
        id,
        "8",
        `37=O${id}|${names ?? `11=${key}`}|150=${execType}|39=${status}|${termFields(terms)}|${totals}`,
      );
    };

    const { id, type } = event;
    const known = orders.get(id);
    const key = type === "order" ? id : `change${++changes}`;
    const names = type === "order" ? `11=${id}` : `11=${key}|41=${known?.key ?? id}`;
    const terms =
      type !== "cancel" &&
      termsOf({ symbol: "ABC", side: "buy", qty: 1, ...(type === "replace" && known?.terms), ...event });
    if (type === "cancel") yield ask("F", names);
    else yield ask(type === "order" ? "D" : "G", `${names}|${termFields(terms)}${more(event)}`);
    for (const report of answer.reports) {
      if (report.type === "accepted" || report.type === "replaced") {
        orders.set(id, { filled: 0, paid: 0, ...(type === "replace" && known), terms, key });
        yield execute(id, report.type === "accepted" ? "0" : "5", names);
      } else if (report.type === "rejected") {
        yield type === "order" ? tell(id, "8", `${names}|150=8`) : tell(id, "9", names);
      } else if (report.type === "cancelled" && isPartial(orders.get(report.id), report)) {
        const order = orders.get(report.id);
        order.terms = { ...order.terms, qty: order.terms.qty - report.qty };
        yield execute(report.id, "D");
      } else if (report.type === "cancelled") {
        yield execute(report.id, "4", report.id === id ? names : undefined);
      } else if (report.type === "trade") {
        for (const party of [report.maker, report.taker]) {
          orders.get(party).filled += report.qty;
          orders.get(party).paid += report.qty * report.price;
          yield execute(party, "F", undefined, `|32=${report.qty}|31=${formatPrice(report.price)}`);
        }
      }
    }
  }
}
