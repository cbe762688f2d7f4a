import type { Answer, Report } from "../../oracles/market/answers.js";
import type { Event, OrderEvent, Session, Side, Start } from "../../oracles/market/events.js";
import { CENT, dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { Hello } from "../../properties/engine.js";
import { onDeclaredTick } from "../../properties/scope.js";

// The smallest sessions that show whether an engine is wired up. They are so plain that every rulebook answers
// them alike: round lots, nickel prices, mid-morning and no away market.

/** A few sessions, and what the very last answer must be. */
export interface Probe {
  readonly title: string;
  readonly sessions: readonly Session[];
  /** Its reports in any order, and its book or depth if it was asked for one. Absent if any answer will do. */
  readonly expected?: Answer;
  readonly advice: string;
  /** The advice accounts for a malformed reply too. Elsewhere such a reply speaks for itself. */
  readonly aboutFraming?: boolean;
}

const time = 10 * HOUR;
const accepted = (id: string): Report => ({ type: "accepted", id });

function startOf({ id, date }: Rulebook, { settings }: Hello): Start {
  const securities = [{ symbol: "ABC" }, { symbol: "XYZ" }];
  return { type: "start", rulebook: id, date, ...(Object.keys(settings).length > 0 && { settings }), securities };
}

/** $10.00, a nickel less and 100 shares, or the nearest to them that the engine's declared limits allow. */
function plainFor(hello: Hello) {
  const step = onDeclaredTick(5 * CENT, hello);
  const steps = Math.min(Math.ceil(dollars("10.00") / step), Math.ceil((hello.maxPrice ?? Infinity) / step) - 1);
  const lot = Math.max(1, Math.min(100, Math.floor((hello.maxQty ?? Infinity) / 3)));
  const most = Math.min(3 * lot, hello.maxQty ?? Infinity);
  return { price: Math.max(1, steps) * step, lower: Math.max(1, steps - 1) * step, lot, most };
}

function orderFor(hello: Hello) {
  const slide = hello.features.includes("sliding") ? {} : ({ slide: "cancel" } as const);
  return (id: string, side: Side, qty: number, price = plainFor(hello).price, symbol = "ABC"): OrderEvent => {
    return { type: "order", time, id, symbol, side, qty, price, ...slide };
  };
}

/** In the order in which an engine should be put right. The first rulebook serves for most. */
export function probesFor(hello: Hello, rulebooks: readonly [Rulebook, ...Rulebook[]]): Probe[] {
  const order = orderFor(hello);
  const session = (...events: Event[]): Session => ({ start: startOf(rulebooks[0], hello), events });
  const { price, lower, lot, most } = plainFor(hello);
  const [bid, hit] = [order("a", "buy", most), order("b", "sell", lot, lower)];
  const row = {
    id: "a",
    symbol: "ABC",
    side: "buy",
    qty: most,
    price,
    displayPrice: price,
    displayQty: most,
  } as const;
  const book: Probe = {
    title: "shows its book",
    sessions: [session({ ...bid, book: true })],
    expected: { reports: [accepted("a")], book: [row] },
    advice: 'List each resting order as it stands after the event. A plain order displays its own "price" and "qty".',
  };
  const depth: Probe = {
    title: "shows its depth",
    sessions: [session(bid, { ...order("b", "buy", lot), depth: true })],
    expected: { reports: [accepted("b")], depth: [{ symbol: "ABC", side: "buy", price, qty: most + lot }] },
    advice: 'Give one level for each displayed price, with the shares of all its orders added up as "qty".',
  };
  const restart: Probe = {
    title: "keeps an order through a restart",
    sessions: [session(bid, { type: "restart", time }, { type: "cancel", time, id: "a" })],
    expected: { reports: [{ type: "cancelled", id: "a", qty: most }] },
    advice: 'At "restart", save the state, load it into a new engine and go on from there. The session is not wiped.',
  };
  return [
    {
      title: "takes a start under each of its rulebooks",
      sessions: [session(), ...rulebooks.map((rulebook) => ({ start: startOf(rulebook, hello), events: [] }))],
      advice: 'Answer each "start" with no reports. One process is sent many of them.',
    },
    {
      title: "accepts an order",
      sessions: [session(bid)],
      expected: { reports: [accepted("a")] },
      advice: 'Report "accepted" with the order\'s own id. Take the time from the event, and ignore unknown fields.',
    },
    {
      title: "forgets everything at a start",
      sessions: [session(bid), session(order("a", "sell", lot))],
      expected: { reports: [accepted("a")] },
      advice: 'At each "start", drop every resting order and every used id.',
    },
    ...(hello.features.includes("book") ? [book] : []),
    ...(hello.features.includes("depth") ? [depth] : []),
    {
      title: "reports a trade",
      sessions: [session(bid, hit)],
      expected: { reports: [accepted("b"), { type: "trade", maker: "a", taker: "b", price, qty: lot }] },
      advice: 'Accept the order, and report each trade once. The "maker" is the resting order, and sets the price.',
    },
    {
      title: "cancels an order",
      sessions: [session(bid, ...(most > lot ? [hit] : []), { type: "cancel", time, id: "a" })],
      expected: { reports: [{ type: "cancelled", id: "a", qty: most - lot || most }] },
      advice: 'A cancel names no symbol or side. Answer it with "cancelled" alone, whose "qty" is the shares removed.',
    },
    {
      title: "rejects a cancel of an unknown order",
      sessions: [session({ type: "cancel", time, id: "z" })],
      expected: { reports: [{ type: "rejected", id: "z" }] },
      advice: 'Answer with "rejected" and the id that was asked for.',
    },
    {
      title: "keeps symbols apart",
      sessions: [session(bid, order("b", "sell", lot, price, "XYZ"))],
      expected: { reports: [accepted("b")] },
      advice: 'Keep one book for each of the securities in "start".',
    },
    ...(hello.features.includes("restart") ? [restart] : []),
    ...marketProbes(hello, rulebooks),
  ];
}

function marketProbes(hello: Hello, rulebooks: readonly Rulebook[]): Probe[] {
  const rulebook = rulebooks.find(({ clauses }) => clauses.has("nms.trade-through"));
  if (!rulebook) return [];
  const { price } = plainFor(hello);
  const events: Event[] = [
    { type: "quote", time, symbol: "ABC", bid: price, ask: null },
    { type: "sale", time, symbol: "ABC", price },
    { type: "clock", time: time + 1 },
  ];
  return [
    {
      title: "takes a quote, a sale and the clock",
      sessions: [{ start: startOf(rulebook, hello), events }],
      expected: { reports: [] },
      advice: "Answer every event, even one that changes nothing. A quote's missing side is null.",
    },
  ];
}

const PIPELINED_ORDERS = 1000;

/** More than a pipe holds, so that reads end in the middle of lines. */
export function pipelineProbe(hello: Hello, rulebook: Rulebook): Probe {
  const order = orderFor(hello);
  const { lot } = plainFor(hello);
  const events = Array.from({ length: PIPELINED_ORDERS }, (_, index): Event[] => [
    order(`o${index + 1}`, "buy", lot),
    { type: "cancel", time, id: `o${index + 1}` },
  ]).flat();
  return {
    title: "keeps up when requests are sent ahead",
    sessions: [{ start: startOf(rulebook, hello), events }],
    expected: { reports: [{ type: "cancelled", id: `o${PIPELINED_ORDERS}`, qty: lot }] },
    advice:
      "One read may hold many lines, or end in the middle of one. Use one buffered reader for the whole input, " +
      "and answer its lines strictly in order.",
    aboutFraming: true,
  };
}
