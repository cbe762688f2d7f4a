import { describe, expect, test } from "vitest";
import { opposite } from "../../oracles/market/events.js";
import { above, capped } from "../../oracles/market/mirror.js";
import { dollars } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { locksAway } from "../../oracles/nms/slide.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { planted } from "../../properties/faults/fault.js";
import { accepting, misreading, withRules } from "../../properties/faults/planting.js";
import { buy, cancel, MARKET_MAKER, quote, sell } from "../../properties/faults/testing/play.js";
import { rehearse } from "../../properties/generators/sendable.js";
import { generateAt } from "../../properties/generators/session.js";
import { judgeSession } from "../../properties/judge/judge.js";
import { referenceHello } from "../../properties/reference-engine.js";
import { audited } from "../audit/testing/audited.js";
import { played, startOf, traceLines } from "../audit/testing/traces.js";

// The points on which sources disagree. Each has an engine that takes the other answer, and a session that shows it.

const replace = (id, terms) => ({ type: "replace", id, ...terms });
const rule = (name, change) => withRules((inherited) => ({ [name]: (...given) => change(inherited[name], ...given) }));
const isExemptChange = (from, to) => from !== to && [from, to].includes("sell-short-exempt");

/** Where the reference would cancel a remainder, this posts it at the price that `priceOf` gives, if any. */
const postingAt = (priceOf) =>
  rule("dispose", (inherited, order, sweep, market) => {
    const ranked = priceOf(order, sweep, market);
    if (ranked === undefined) inherited(order, sweep, market);
    else market.post(order, { ranked, display: null });
  });

const hiddenPostOnlyLocks = postingAt((order, { declined }) => {
  const price = declined[0]?.maker.ranked;
  return order.hidden && price !== undefined && above(order.side, order.terms.price, price) ? price : undefined;
});

const POINTS = [
  {
    point: "a replace that changes nothing loses its place",
    ids: ["price-time", "edgx-2017"],
    aims: "book.replace",
    plant: rule("keepsStamp", (inherited, changed, ...rest) => changed.length > 0 && inherited(changed, ...rest)),
    events: [buy("a", 100, "10"), buy("b", 100, "10"), replace("a", { qty: 100 }), sell("c", 100, "10")],
  },
  {
    point: "an invalid replace that leaves no shares cancels",
    ids: ["price-time", "edgx-2017"],
    aims: "book.replace",
    plant: rule("replace", (inherited, order, request, market) =>
      request.qty > 0 && request.qty <= order.terms.qty - order.open && market.state !== "halted"
        ? market.remove(order, "book.replace")
        : inherited(order, request, market),
    ),
    events: [buy("a", 300, "10"), sell("b", 100, "10"), replace("a", { qty: 100, tif: "ioc" }), cancel("a")],
  },
  {
    point: "a replace that leaves a peg with no price cancels it",
    ids: ["edgx-2015"],
    aims: "mmpeg.eligible",
    plant: rule("replace", (inherited, order, request, market) => {
      inherited(order, request, market);
      const { reports } = market.venue;
      if (reports.at(-1).reason === "mmpeg.eligible" && reports.pop()) market.remove(order, "mmpeg.eligible");
    }),
    events: [
      ...[MARKET_MAKER, quote("10.00", "10.10"), buy("p", 100, "9.90", { kind: "mm-peg", firm: "F" })],
      ...[replace("p", { price: dollars("5") }), cancel("p")],
    ],
  },
  {
    point: "a Max Floor of 0 in a replace is ignored",
    ids: ["price-time", "edgx-2017"],
    aims: "book.reserve",
    plant: rule("replace", (inherited, order, request, market) =>
      inherited(order, { ...request, maxFloor: request.maxFloor || undefined }, market),
    ),
    events: [buy("a", 500, "10", { maxFloor: 100 }), replace("a", { qty: 400, maxFloor: 0 }), sell("b", 500, "10")],
  },
  {
    point: "a replace from short exempt is rejected",
    ids: ["edgx-2017"],
    aims: "replace.terms",
    plant: rule(
      "mayChange",
      (inherited, term, order, request, market) =>
        !(term === "side" && isExemptChange(order.terms.side, request.side)) && inherited(term, order, request, market),
    ),
    events: [sell("a", 100, "10", { side: "sell-short-exempt" }), replace("a", { side: "sell" }), cancel("a")],
  },
  {
    point: "a replace to short exempt loses its place",
    ids: ["edgx-2017"],
    aims: "replace.terms",
    plant: rule(
      "keepsStamp",
      (inherited, changed, order, terms, market) =>
        !isExemptChange(order.terms.side, terms.side) && inherited(changed, order, terms, market),
    ),
    events: [
      sell("a", 100, "10"),
      sell("b", 100, "10"),
      replace("a", { side: "sell-short-exempt" }),
      buy("c", 100, "10"),
    ],
  },
  {
    point: "a market order trades with no NBO",
    ids: ["edgx-2015"],
    aims: "edge.collar",
    plant: (base) => ({
      ...accepting("edge.collar", () => true)(base),
      ...rule("arrive", (inherited, order, market) => {
        const far = opposite(order.side);
        const nbbo = { ...market.nbbo, [far]: market.nbbo[far] ?? market.book[far].best ?? null };
        misreading(market, order.terms.kind === "market" ? { nbbo } : {}, () => inherited(order, market));
      })(base),
    }),
    events: [sell("a", 200, "10", { hidden: true }), buy("m", 100, undefined, { kind: "market" }), cancel("a")],
  },
  {
    point: "a day market order posts in a Straddle State",
    ids: ["edgx-2015"],
    aims: "nms.halt",
    plant: postingAt(({ terms, side }, _, market) =>
      terms.kind === "market" && terms.tif === "day" && market.state === "straddle"
        ? market.nbbo[opposite(side)]
        : undefined,
    ),
    events: [
      ...[quote("10.00", "10.10"), { type: "status", symbol: "A", state: "straddle" }],
      ...[buy("m", 200, undefined, { kind: "market" }), sell("s", 100, "10.05"), cancel("m")],
    ],
  },
  {
    point: "an ISO that posts un-slides other orders",
    ids: ["nsx-2010"],
    aims: "nms.slide",
    plant: rule("dispose", (inherited, order, sweep, market) => {
      inherited(order, sweep, market);
      if (!order.terms.iso || order.state !== "resting" || !locksAway(order, order.ranked, market)) return;
      for (const slid of market.selectInTurn(({ side, lockingPrice }) => side === order.side && lockingPrice))
        market.post(slid, { ranked: slid.lockingPrice, display: slid.lockingPrice });
    }),
    events: [
      quote("10.00", "10.10"),
      buy("a", 100, "10.10"),
      buy("i", 100, "10.10", { iso: true }),
      sell("s", 100, "10.10"),
    ],
  },
  {
    point: "a hidden Post Only order that would cross is ranked at the locking price",
    ids: ["price-time", "edgx-2015"],
    settings: { takeFee: "0.0600" },
    aims: "book.replace",
    plant: hiddenPostOnlyLocks,
    events: [
      ...[sell("a", 100, "10.00", { hidden: true }), buy("p", 200, "10.02", { hidden: true, postOnly: true })],
      ...[cancel("a"), sell("s", 100, "9.99"), cancel("p")],
    ],
  },
  {
    point: "a Post Only order that trade-at keeps from a maker is cancelled",
    ids: ["edga-2016"],
    security: { pilotGroup: "G3" },
    aims: "pilot.trade-at",
    plant: (base) => {
      const barred = new WeakSet();
      const allows = base.trade["pilot.trade-at"];
      return {
        trade: { "pilot.trade-at": (pairing, market) => allows(pairing, market) || !barred.add(pairing.taker) },
        ...rule("dispose", (inherited, order, sweep, market) =>
          order.terms.postOnly && barred.has(order)
            ? market.remove(order, "edge.post-only")
            : inherited(order, sweep, market),
        )(base),
      };
    },
    events: [
      quote("10.00", "10.10"),
      sell("h", 100, "10.10", { hidden: true }),
      buy("p", 100, "10.20", { postOnly: true }),
      cancel("p"),
    ],
  },
  {
    point: "a slid order is ranked no higher than an away offer just under $1.00",
    ids: ["nsx-2010"],
    aims: "nms.slide",
    plant: rule("rankSlid", (inherited, order, display, lockingPrice, market) => {
      const ranked = inherited(order, display, lockingPrice, market);
      return ranked === display ? ranked : capped(order.side, ranked, market.awayContra(order.side));
    }),
    events: [quote("0.90", "1.00"), buy("a", 100, "1.00"), quote("0.90", "0.9950"), sell("s", 100, "0.99")],
  },
];

describe.each(POINTS.flatMap(({ ids, ...point }) => ids.map((id) => ({ ...point, id }))))(
  "$point, under $id",
  ({ id, plant, events: untimed, security, settings = {}, aims }) => {
    const rulebook = rulebookNamed(id);
    const other = planted(rulebook, [{ plant }]);
    const hello = referenceHello([rulebook], settings);
    const start = { ...startOf(rulebook, []), settings, securities: [{ symbol: "A", ...security }] };
    const eventsWith = (book) => untimed.map((event) => ({ ...event, time: 10 * HOUR, ...(book && { book }) }));

    test.each([true, false])("is no finding in an audit (book: %s)", async (book) => {
      const steps = [...played(other, start, eventsWith(book))];
      if (book) expect(steps).not.toEqual([...played(rulebook, start, eventsWith(book))]);
      expect((await audited([traceLines(start, steps)])).found).toEqual([]);
    });

    test("is never asked", () => {
      const scope = { rulebook, hello, wanted: (clause) => clause === aims };
      expect(rehearse(scope, { start, events: eventsWith(true) })).toBeUndefined();
      for (let index = 0; index < 40; index++) {
        const { session, expected } = generateAt(scope, 1, index);
        const answers = [...played(other, session.start, session.events)].map(({ answer }) => answer);
        expect(judgeSession(scope, session, expected, answers).failures, `session ${index}`).toEqual([]);
      }
    });
  },
);
