import { minus } from "../../oracles/market/mirror.js";
import { type Percent, percentOf } from "../../oracles/market/percent.js";
import { Exact, type Price } from "../../oracles/market/price.js";
import { HOUR } from "../../oracles/market/time.js";
import { anyCancel, anyReplace, approachBoundary } from "../generators/moves.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import type { SetupHints } from "../generators/setup.js";
import { anySale, anyStatus, setState } from "../nms/generating.js";
import { anyExcuse, anyFirm } from "./generating.js";

export const QUOTED: SetupHints = {
  anchors: ["round", "round", "round", "ordinary", "ordinary", "low", "dollar", "subDollar", "high"],
  nearBoundary: 25,
};

export const bandAt = (s: Script, reference: Price) => s.market.rules.band(reference, s.market);

/** The price that is this far below a reference. */
export const below = (s: Script, reference: Price, percent: Percent) =>
  minus(s.side, reference, percentOf(reference, percent).down);

/** The reference that a price is this far below. */
export function referenceOver(s: Script, price: Price, percent: Percent): Price {
  const share = s.side === "buy" ? new Exact(100).minus(percent) : new Exact(100).plus(percent);
  return new Exact(price).times(100).div(share).round().toNumber();
}

/** Makes the function that moves the reference: by the away quote, or by sales with no away bid. */
export function referenceSetter(s: Script, bySale = s.random.percent(25)): (price: Price) => void {
  // A sale elsewhere tells an engine that measures from the last sale from one that measures from the quote.
  if (!bySale && s.random.percent(25)) s.sale(s.step(below(s, s.at(0), s.random.pick(["-5", "5"])), 0));
  if (bySale && s.random.percent(40)) s.quote(null, s.step(below(s, s.at(0), "-25"), 0));
  return (price) => (bySale ? s.sale(price) : s.quote(price, s.step(price, 2)));
}

const quoteAs = (s: Script, firm: string, terms: SomeTerms) => s.bid({ firm, obligation: true, ...terms });

export const QUOTING_SCENARIOS: readonly Scenario[] = [
  {
    ...QUOTED,
    aims: ["quoting.entry", "quoting.closer", "quoting.reference", "quoting.percent-tiers", "quoting.percent-trigger"],
    play(s) {
      const { random } = s;
      const reference = s.at(random.pick([0, 0, 0, -1]));
      const firm = s.register();
      if (random.percent(93)) referenceSetter(s)(reference);
      random.times(2, 4, () => {
        if (random.percent(35)) approachBoundary(s);
        const { designatedPercentage, definedLimit } = bandAt(s, reference);
        const elsewhere = random.pick(["8", "20", "28", "30"]);
        const percent = random.pick([
          designatedPercentage,
          designatedPercentage,
          designatedPercentage,
          definedLimit,
          elsewhere,
          "0",
        ]);
        const id = quoteAs(s, firm, { price: s.step(below(s, reference, percent), random.nudge()) });
        if (random.percent(15))
          s.replace(id, { price: s.step(below(s, reference, designatedPercentage), random.nudge()) });
        if (random.percent(85)) s.cancel(id);
      });
    },
  },
  {
    ...QUOTED,
    aims: ["quoting.drift", "quoting.percent-tiers", "quoting.percent-trigger", "quoting.reference"],
    play(s) {
      const { random } = s;
      const firm = s.register();
      const bySale = random.percent(25);
      const setReference = referenceSetter(s, bySale);
      const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
      const price = s.step(below(s, s.at(0), definedLimit), 0);
      setReference(s.step(price, random.between(0, 3)));
      quoteAs(s, firm, { price });
      random.times(2, 5, () => {
        const percent = random.pick([definedLimit, definedLimit, designatedPercentage]);
        setReference(s.step(referenceOver(s, price, percent), random.nudge()));
      });
    },
  },
  {
    aims: ["quoting.percent-tiers", "quoting.percent-trigger", "quoting.two-sided", "mmpeg.reprice"],
    nearBoundary: 100,
    play(s) {
      const firm = s.register();
      s.quoteAt(0, 2);
      quoteAs(s, firm, {
        price: s.step(below(s, s.at(0), s.random.pick(["5", "9", "15", "15", "20", "21", "25"])), 0),
      });
      if (s.random.percent(25)) s.offer({ kind: "mm-peg", firm });
      s.random.times(2, 5, () => {
        approachBoundary(s, 7 * HOUR);
        s.send({ type: "clock" });
      });
    },
  },
  {
    aims: ["quoting.two-sided", "quoting.size", "quoting.replenish", "lot.size"],
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-2, 3);
      const firm = s.register();
      const sizes = [lot, lot, lot, lot - 1, lot + 1, 2 * lot, Math.ceil(lot / 2), 99].filter((size) => size > 0);
      const lapses: SomeTerms[] = [
        { hidden: true },
        { obligation: undefined },
        { firm: s.firms[1] },
        { maxFloor: lot, qty: 2 * lot },
      ];
      const quote = () =>
        quoteAs(s, firm, {
          price: s.at(random.pick([-2, -1, -1])),
          qty: random.pick(sizes),
          ...(random.percent(25) && random.pick(lapses)),
        });
      const hit = () => s.hit(s.at(-2), random.pick([1, lot]));
      quote();
      random.times(3, 7, () =>
        random.pick([quote, quote, quote, hit, hit, anyCancel, anyCancel, anyReplace, anyFirm])(s),
      );
    },
  },
  {
    aims: ["quoting.halt", "quoting.luld"],
    play(s) {
      const firm = s.register();
      s.quoteAt(-2, 2);
      if (s.random.percent(60)) quoteAs(s, firm, { price: s.at(-2) });
      setState(s, s.random.pick(["halted", "halted", "limit", "straddle"]));
      if (s.random.percent(40)) anySale(s);
      setState(s, "trading");
      const otherSale = () => s.sale(s.at(0), s.random.pick([{ primary: false }, { regular: false }]));
      s.random.times(2, 4, () => s.random.pick([anySale, anySale, otherSale, anyStatus])(s));
    },
  },
  {
    aims: ["quoting.excused"],
    play(s) {
      s.register();
      if (s.random.percent(50)) anyFirm(s);
      s.random.times(3, 7, () => anyExcuse(s));
    },
  },
];
