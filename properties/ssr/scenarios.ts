import type { Mark } from "../../oracles/market/events.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyBands } from "../luld/generating.js";
import { withQdp } from "../mdo/scenarios.js";
import { playAnyOrderType } from "../nms/crossings.js";
import { setState } from "../nms/generating.js";
import { anyResting } from "../nms/resting.js";
import { SELL_MARKS, setPriceTest } from "./generating.js";

/** The test binds sales alone, so these scenarios are never mirrored. */
const unmirrored = (play: (s: Script) => void) => (s: Script) => {
  s.side = "buy";
  play(s);
};

const short = (s: Script, terms: SomeTerms) => s.order("sell-short", terms);

/** A buy at, or a tick either side of, the NBB. */
function lift(s: Script, qty = s.random.pick([1, s.lot, 2 * s.lot])): void {
  s.flash("buy", { price: s.step(s.market.nbbo.buy ?? s.at(0), s.random.pick([0, 0, 0, 1, 2])), qty });
}

export const SSR_SCENARIOS: readonly Scenario[] = [
  {
    // Bids stand at and just above the NBB, which is the away bid or the venue's own, and sales of each mark arrive.
    aims: ["ssr.execute", "ssr.exempt"],
    delicate: true,
    play: unmirrored((s) => {
      const { random, lot } = s;
      s.quote(random.percent(12) ? null : s.at(random.pick([0, 0, -2])), s.at(random.pick([-1, 0, 1, 1, 3, 3, 4, 4])));
      setPriceTest(s, true);
      s.bid({ price: s.at(0), qty: random.pick([5 * lot, 5 * lot, lot, Math.ceil(lot / 2)]) });
      const better: SomeTerms[] = [
        { price: s.at(1), hidden: true },
        { price: s.at(1), qty: Math.ceil(lot / 2) },
        { price: s.at(0), discretion: 2 * s.tick() },
        { kind: "midpoint-peg" },
        { kind: "mdo" },
        { kind: "mdo", ...withQdp(s) },
        { kind: "supplemental-peg" },
      ];
      random.times(0, 2, () => s.bid(random.pick(better)));
      const takers: SomeTerms[] = [
        {},
        { tif: "ioc" },
        { tif: "ioc", iso: true },
        { tif: "fok" },
        { routable: true },
        { kind: "market", price: undefined },
        { kind: "market", price: undefined, stopPrice: s.at(0) },
        { kind: "market-peg", price: undefined },
        { tif: "ioc", minQty: 2 * lot, qty: 2 * lot },
      ];
      random.times(2, 4, () => {
        const terms = { price: s.at(random.pick([-1, 0, 0])), qty: lot * random.between(1, 2), ...random.pick(takers) };
        s.order(random.pick(["sell-short", ...SELL_MARKS]), terms);
      });
      if (random.percent(25)) s.sale(s.at(0));
    }),
  },
  {
    // Short sales rest, slid or not, and then the NBB, the test, the bands and the trading state move around them.
    aims: ["ssr.reprice", "ssr.display"],
    delicate: true,
    play: unmirrored((s) => {
      const { random } = s;
      const quote = () => s.quoteAt(random.between(-3, 2), 4);
      s.quoteAt(0, 4);
      const isEarly = random.percent(70);
      if (isEarly) setPriceTest(s, true);
      random.times(1, 3, () => short(s, { price: s.at(random.between(-3, 2)), ...anyResting(s, { routable: true }) }));
      if (!isEarly) setPriceTest(s, true);
      const ownBid = () => s.cancel(s.bid({ price: s.at(random.between(-1, 1)) }));
      const toggle = () => setPriceTest(s, !s.market.priceTest);
      random.times(2, 5, () => {
        const halts = random.percent(12);
        if (halts) setState(s, "halted");
        random.pick([quote, quote, quote, quote, ownBid, toggle, anyBands])(s);
        if (halts) setState(s, "trading");
        if (random.percent(s.watching ? 25 : 70)) random.pick([lift, probe])(s);
      });
    }),
  },
  {
    // The NBB rises to a short sale that was above it. Only the shares that were on show may trade there.
    aims: ["ssr.execute", "ssr.display"],
    play: unmirrored((s) => {
      const { random, lot } = s;
      s.quoteAt(-2, 4);
      const isEarly = random.percent(70);
      if (isEarly) setPriceTest(s, true);
      const kinds: SomeTerms[] = [
        {},
        { maxFloor: lot },
        { maxFloor: lot },
        { hidden: true },
        { price: s.at(2), discretion: 3 * s.tick() },
      ];
      random.times(1, 2, () => short(s, { price: s.at(0), qty: 3 * lot, ...random.pick(kinds) }));
      s.quoteAt(random.pick([0, 0, 0, 1]), 4);
      if (!isEarly) setPriceTest(s, true);
      random.times(1, 3, () => lift(s));
    }),
  },
  {
    // The NBB rises to a sale of any mark, which is then replaced: whether it is tested must be decided anew.
    aims: ["ssr.execute", "ssr.display", "ssr.replace"],
    delicate: true,
    play: unmirrored((s) => {
      const { random, lot } = s;
      s.quoteAt(-2, 4);
      const sell = (mark: Mark, hidden?: boolean) => s.order(mark, { price: s.at(0), qty: 3 * lot, hidden });
      const ids = [
        sell("sell-short"),
        sell(random.pick(["sell", "sell", "sell-short-exempt"]), random.percent(70) || undefined),
      ];
      setPriceTest(s, true);
      s.quoteAt(random.pick([0, 0, 0, 1]), 4);
      const changes: SomeTerms[] = [{ qty: 4 * lot }, { qty: 4 * lot }, { qty: 2 * lot }, { price: s.at(-1) }];
      for (const id of random.shuffled(ids))
        s.replace(id, s.find(id)?.terms.side === "sell-short" ? random.pick(changes) : { side: "sell-short" });
      random.times(1, 2, () => lift(s, 5 * lot));
    }),
  },
  {
    // The test begins or ends while stops wait. It binds them as it stands when they are elected.
    aims: ["ssr.execute", "ssr.reprice"],
    delicate: true,
    play: unmirrored((s) => {
      const { random, lot } = s;
      s.quoteAt(0, 4);
      s.bid({ price: s.at(0), qty: 2 * lot });
      const begins = random.percent(65);
      setPriceTest(s, !begins);
      const kinds: SomeTerms[] = [{ kind: "market" }, { price: s.at(0) }, { price: s.at(-1), qty: 3 * lot }];
      random.times(1, 2, () => short(s, { stopPrice: s.at(1), ...random.pick(kinds) }));
      setPriceTest(s, begins);
      s.sale(s.at(1));
    }),
  },
  {
    // The test holds short sales back, and lets them go, often after a restart.
    aims: ["ssr.reprice"],
    play: unmirrored((s) => {
      const { random } = s;
      s.quoteAt(0, 4);
      setPriceTest(s, true);
      for (const terms of [{ slide: "multiple" } as const, anyResting(s, { routable: true })])
        short(s, { price: s.at(-2), ...terms });
      s.mayRestart();
      if (random.percent(50)) s.quoteAt(random.between(-3, -1), 4);
      else setPriceTest(s, false);
      lift(s);
    }),
  },
  {
    // Short pegs, as the market locks and unlocks: the midpoint and the NBO are then the NBB.
    aims: ["ssr.execute", "ssr.reprice"],
    anchors: [...FROM_A_DOLLAR, "dollar", "subDollar"],
    play: unmirrored((s) => {
      const { random, lot } = s;
      const quote = () => s.quoteAt(0, random.pick([0, 0, 0, 1, 2, 4]));
      quote();
      setPriceTest(s, true);
      const pegs: SomeTerms[] = [
        { kind: "midpoint-peg" },
        { kind: "midpoint-peg", midpoint: random.pick([undefined, "no-lock", "alternate"]) },
        { kind: "mdo", ...(random.percent(50) && withQdp(s)) },
        { kind: "market-peg" },
        { kind: "primary-peg", hidden: random.percent(50) || undefined },
      ];
      random.times(1, 2, () => short(s, { qty: 4 * lot, ...random.pick(pegs) }));
      const buy = () => s.bid(random.pick<SomeTerms>([{ kind: "midpoint-peg" }, { price: s.at(0), hidden: true }]));
      random.times(2, 5, () => random.pick([quote, quote, lift, lift, buy])(s));
    }),
  },
  {
    // The sales at the head of a queue change their marks, with the test on or off.
    aims: ["ssr.replace"],
    delicate: true,
    play: unmirrored((s) => {
      const { random } = s;
      s.quoteAt(-2, 4);
      const hidden = random.percent(20) || undefined;
      const ids = [1, 2, 3].map(() => s.order(random.pick(SELL_MARKS), { price: s.at(0), hidden }));
      setPriceTest(s, random.percent(80));
      for (const id of ids.slice(0, random.between(1, 2)))
        s.replace(id, { side: random.pick(SELL_MARKS.filter((mark) => mark !== s.find(id)?.terms.side)) });
      if (random.percent(30)) s.quoteAt(0, 4);
      s.flash("buy", { price: s.at(0) });
    }),
  },
  {
    aims: ["ssr.execute", "ssr.display", "ssr.reprice"],
    delicate: true,
    play(s) {
      setPriceTest(s, true);
      playAnyOrderType(s);
      if (s.random.percent(40)) setPriceTest(s, false);
    },
  },
];
