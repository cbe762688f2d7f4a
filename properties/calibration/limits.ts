import type { Answer } from "../../oracles/market/answers.js";
import { opposite, SIDES, type Side } from "../../oracles/market/events.js";
import { roundDown } from "../../oracles/market/mirror.js";
import { CENT, DOLLAR, dollars, formatPrice, PRICE_CEILING, type Price } from "../../oracles/market/price.js";
import { onDeclaredTick, type Scope } from "../scope.js";
import { type Conclusion, cutAfter, unexplained } from "./conclusion.js";
import type { Asked, Draft, Interview } from "./interview.js";
import { buy, cancel, quote, type Step, sell } from "./question.js";

/** The size and price of an order that the engine is known to take. */
export interface Plain {
  readonly qty: number;
  readonly price: Price;
}

const PLAIN: readonly Plain[] = [
  { qty: 100, price: 10 * DOLLAR },
  { qty: 100, price: DOLLAR },
  { qty: 1, price: 10 * DOLLAR },
  { qty: 1, price: DOLLAR },
];

const order = (id: string, side: Side, { qty, price }: Plain): Step => ({ type: "order", id, side, qty, price });

/** An order, a plain one that may trade with it, and cancels that show what is left of each. */
const lone = (side: Side, terms: Plain, plain: Plain): Draft => ({
  steps: [order("a", side, terms), order("b", opposite(side), plain), cancel("a"), cancel("b")],
});

/** Finds an order to build on. If the engine gets even that wrong, its other answers would mean nothing. */
export async function findPlain(interview: Interview): Promise<Plain | Conclusion> {
  let wrong: Asked | undefined;
  for (const { qty, price } of PLAIN) {
    const plain = { qty, price: onDeclaredTick(price, interview.hello) };
    const drafts = SIDES.flatMap((side) => [
      lone(side, plain, plain),
      { steps: [order("a", side, plain), cancel("a")] },
    ]);
    const asked = await interview.ask(drafts.flatMap((draft) => interview.poseExactly(draft)));
    const miss = asked.find((each) => !interview.agrees(each));
    if (asked.length > 0 && !miss) return plain;
    wrong ??= miss;
    if (miss && !interview.refusesCleanly(miss, 0) && !miss.answers[1]?.reports.some(({ type }) => type === "rejected"))
      break;
  }
  const subject = "a plain order";
  if (!wrong) return { outcome: "unexplained", subject, remark: "The declared limits allow none.", evidence: [] };
  const remark = "Nothing more was asked, since every question builds on this. `bookcheck doctor` says what to fix.";
  return unexplained(interview, subject, remark, wrong);
}

/** Decimal ticks and the binary fractions of a dollar, the finest first. */
const TICKS = [
  ...[1, 10, 100, 1_000, CENT, 10 * CENT].flatMap((unit) => [unit, 2 * unit, 2.5 * unit, 5 * unit]),
  ...["0.015625", "0.03125", "0.0625", "0.125", "1"].map(dollars),
]
  .filter(Number.isInteger)
  .sort((a, b) => a - b);

function repriced({ reports, book }: Answer, from: Price, to: Price): Answer {
  return {
    reports: reports.map((report) =>
      report.type === "trade" && report.price === from ? { ...report, price: to } : report,
    ),
    book: book?.map((row) => (row.price === from ? { ...row, price: to, displayPrice: row.displayPrice && to } : row)),
  };
}

/** Whether the engine answers as the reference does, but for one price that it reports as another. */
function reportsAs(interview: Interview, asked: Asked, from: Price, to: Price): boolean {
  const reported = interview.expected(asked).map((answer) => repriced(answer, from, to));
  return interview.firstDifference(asked, reported) === undefined;
}

const FOUR_DECIMALS = dollars("0.0001");

/** A tick rule refuses every price finer than four decimals, so there only a midpoint shows that an engine keeps no more. */
async function findRoundedMidpoint(interview: Interview): Promise<Asked | undefined> {
  const midpoint = dollars("0.50015");
  const peg = { kind: "midpoint-peg" } as const;
  const sessions = [
    [quote("0.5000", "0.5003"), buy("a", 100, undefined, peg), sell("b", 100, "0.5001")],
    [quote("0.5000", "0.5003"), sell("a", 100, undefined, peg), buy("b", 100, "0.5002")],
  ];
  const asked = await interview.ask(sessions.flatMap((steps) => interview.poseExactly({ steps })));
  const isRounded = (each: Asked) =>
    SIDES.some((way) => reportsAs(interview, each, midpoint, roundDown(way, midpoint, FOUR_DECIMALS)));
  return asked.every(isRounded) ? asked[0] : undefined;
}

/** The finest tick on which the engine is exact, if it rejects or rounds every price between. */
export async function findTick(interview: Interview, plain: Plain): Promise<Conclusion> {
  const { scopes, hello } = interview;
  const finest = hello.tick ?? 1;
  // The order at the price in question is the second, and betters the first, so that rounding shows in the queue too.
  const question = (side: Side, whole: Price, fraction: Price): Draft => {
    const at = (price: Price) => ({ qty: plain.qty, price });
    const [low, high] = [at(whole), at(whole + onDeclaredTick(4 * DOLLAR, hello))];
    const [worse, price] = [side === "buy" ? low : high, side === "buy" ? whole + fraction : high.price - fraction];
    const taker = (id: string) => order(id, opposite(side), worse);
    return { steps: [order("a", side, worse), order("b", side, at(price)), taker("c"), taker("d"), cancel("d")] };
  };
  const tickless = scopes.filter(({ rulebook }) => !rulebook.clauses.has("nms.tick"));
  const posed = TICKS.toReversed().flatMap((tick) =>
    SIDES.flatMap((side) =>
      [question(side, plain.price, tick), question(side, onDeclaredTick(DOLLAR, hello), 3 * tick)].flatMap((draft) =>
        interview.poseExactly(draft, (tickless.length > 0 ? tickless : scopes).slice(0, 1)),
      ),
    ),
  );
  const asked = await interview.ask(posed);
  const priceOf = ({ session }: Asked) => (session.events[1] as { price: Price }).price;
  const wrong = asked.filter((each) => !interview.agrees(each));
  const first = wrong[0];
  const rounded = first || tickless.length > 0 ? undefined : await findRoundedMidpoint(interview);
  if (rounded) {
    interview.learn({ tick: FOUR_DECIMALS });
    return { outcome: "declared", subject: "tick", value: formatPrice(FOUR_DECIMALS), evidence: [rounded] };
  }
  if (!first) {
    const value = hello.tick === undefined ? "none" : formatPrice(finest);
    return { outcome: "unchanged", subject: "tick", value, evidence: asked.slice(-1).map((each) => cutAfter(each, 2)) };
  }
  const isOffTick = (each: Asked, tick: Price) =>
    interview.refusesCleanly(each, 1) ||
    SIDES.some((way) => {
      const price = roundDown(way, priceOf(each), tick);
      // It may round what it is sent, or keep that exactly and round only what it reports.
      return interview.agreesAsIf(each, 1, { price }) || reportsAs(interview, each, priceOf(each), price);
    });
  const tick = TICKS.find(
    (each) =>
      each % finest === 0 &&
      wrong.every((miss) => priceOf(miss) % each !== 0) &&
      asked.every((one) => priceOf(one) % each === 0 || isOffTick(one, each)),
  );
  if (tick === undefined || asked.length < posed.length) {
    return unexplained(interview, "tick", "No tick explains which prices the engine keeps exactly.", first);
  }
  const ruled = scopes.find((scope) => !tickless.includes(scope) && scope.rulebook.parameters.subDollarTick % tick);
  if (ruled) {
    const remark = `The engine's tick is ${formatPrice(tick)}, but ${ruled.rulebook.id} calls for finer prices.`;
    return unexplained(interview, "tick", remark, first);
  }
  interview.learn({ tick });
  const kept = asked.findLast((each) => priceOf(each) % tick === 0 && interview.agrees(each));
  const evidence = [...(kept ? [kept] : []), first].map((each) => cutAfter(each, 2));
  return { outcome: "declared", subject: "tick", value: formatPrice(tick), evidence };
}

/** A field of an order that the engine may take only up to a limit. */
interface Bounded {
  readonly subject: "maxQty" | "maxPrice";
  readonly step: number;
  /** A value that is taken, and the greatest that a run would send. */
  readonly range: readonly [number, number];
  /** Orders with this value that differ otherwise. The first is the one that the search uses. */
  orders(value: number): Plain[];
}

/** The greatest value that is taken, if all below it are taken and all above it are cleanly refused. */
async function findLimit(interview: Interview, bounded: Bounded, plain: Plain, scope: Scope) {
  const { subject, step, range } = bounded;
  const pose = (value: number, scopes = interview.scopes) =>
    bounded
      .orders(value)
      .flatMap((terms) => SIDES.flatMap((side) => interview.poseExactly(lone(side, terms, plain), scopes)))
      // Under some rulebooks a price may be off the step.
      .filter((posed) => interview.expected(posed)[0]?.reports[0]?.type === "accepted");
  const listed = (asked: Asked) => {
    const remark = `The engine neither takes every ${subject === "maxQty" ? "size" : "price"} nor cleanly refuses all those above one limit.`;
    const advice = " If it limits an order's value, declare a maxQty and a maxPrice whose product is within that.";
    return unexplained(interview, subject, interview.refusesCleanly(asked, 0) ? remark + advice : remark, asked);
  };
  const atTop = await interview.ask(pose(range[1]));
  const miss = atTop.find((each) => !interview.agrees(each));
  if (!miss) return { evidence: atTop.slice(0, 1).map((each) => cutAfter(each, 1)) };
  if (!interview.refusesCleanly(miss, 0)) return listed(miss);
  let [low, high] = range;
  while (high - low > step) {
    const middle = low + Math.floor((high - low) / step / 2) * step;
    const [asked] = await interview.ask(pose(middle, [scope]).slice(0, 1));
    if (!asked) return listed(miss);
    if (interview.agrees(asked)) low = middle;
    else if (interview.refusesCleanly(asked, 0)) high = middle;
    else return listed(asked);
  }
  const between = (from: number, to: number) =>
    [from, from + step, from + Math.floor((to - from) / step / 3) * step, to - step, to].filter(
      (value) => value >= from && value <= to,
    );
  const taken = await interview.ask([...new Set(between(range[0], low))].reverse().flatMap((value) => pose(value)));
  const refused = await interview.ask([...new Set(between(high, range[1]))].flatMap((value) => pose(value)));
  const odd = taken.find((each) => !interview.agrees(each));
  if (odd || refused.some((each) => !interview.refusesCleanly(each, 0))) {
    return listed(odd ?? refused.find((each) => !interview.agrees(each)) ?? miss);
  }
  return {
    limit: low,
    miss,
    evidence: [taken, refused].flatMap((all) => all.slice(0, 1).map((each) => cutAfter(each, 0))),
  };
}

export async function findMaxQty(interview: Interview, plain: Plain): Promise<Conclusion> {
  const { hello, scopes } = interview;
  const scope = scopes[0] as Scope;
  const ruled = scope.rulebook.parameters.maxQty;
  // At two prices, so that a limit on an order's value is not taken for one on its size.
  const prices = [plain.price, plain.price + onDeclaredTick(DOLLAR, hello)];
  const range = [plain.qty, Math.min(ruled, hello.maxQty ?? ruled)] as const;
  const orders = (qty: number) => prices.map((price) => ({ qty, price }));
  const subject = "maxQty";
  const found = await findLimit(interview, { subject, step: 1, range, orders }, plain, scope);
  if ("outcome" in found) return found;
  const { limit, evidence } = found;
  if (limit === undefined) return { outcome: "unchanged", subject, value: String(hello.maxQty ?? "none"), evidence };
  if (limit === range[1] - 1) {
    return unexplained(interview, subject, `The limit is one share short of ${range[1]}, as if by a slip.`, found.miss);
  }
  interview.learn({ maxQty: limit });
  return { outcome: "declared", subject, value: String(limit), evidence };
}

export async function findMaxPrice(interview: Interview, plain: Plain): Promise<Conclusion> {
  const { hello, scopes } = interview;
  const tickless = scopes.find(({ rulebook }) => !rulebook.clauses.has("nms.tick"));
  const step = onDeclaredTick(CENT, hello);
  const range = [plain.price, (Math.ceil((hello.maxPrice ?? PRICE_CEILING) / step) - 1) * step] as const;
  const orders = (price: Price) => [1, Math.min(100, hello.maxQty ?? 100)].map((qty) => ({ qty, price }));
  const subject = "maxPrice";
  const found = await findLimit(interview, { subject, step, range, orders }, plain, scopes[0] as Scope);
  if ("outcome" in found) return found;
  const { limit, evidence } = found;
  if (limit === undefined) {
    return { outcome: "unchanged", subject, value: hello.maxPrice ? formatPrice(hello.maxPrice) : "none", evidence };
  }
  // Prices stay below the ceiling. If the engine refuses some within the last cent, that whole cent is given up.
  const last = lone("buy", { qty: 1, price: limit + step - (hello.tick ?? 1) }, plain);
  const asked = await interview.ask(interview.poseExactly(last, tickless ? [tickless] : []));
  const maxPrice = asked.every((each) => interview.agrees(each)) ? limit + step : limit;
  interview.learn({ maxPrice });
  return { outcome: "declared", subject, value: formatPrice(maxPrice), evidence };
}
