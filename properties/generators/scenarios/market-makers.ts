import { minus } from "../../../oracles/market/mirror.js";
import { lessPoints, type Percent, percentOf } from "../../../oracles/market/percent.js";
import { Exact, type Price } from "../../../oracles/market/price.js";
import { HOUR } from "../../../oracles/market/time.js";
import { anyCancel, anyExcuse, anyFirm, anyReplace, anySale, anyStatus, approachBoundary, setState } from "../moves.js";
import type { Script, SomeTerms } from "../script.js";
import type { StageHints } from "../stage.js";
import { OUTSIDE_PILOT, type Scenario, TEST_GROUPS } from "./scenario.js";

const QUOTED: StageHints = {
  anchors: ["round", "round", "round", "ordinary", "ordinary", "low", "dollar", "subDollar", "high"],
  nearBoundary: 25,
};

const bandAt = (s: Script, reference: Price) => s.market.rules.band(reference, s.market);

/** The price that is this far below a reference. */
const below = (s: Script, reference: Price, percent: Percent) =>
  minus(s.side, reference, percentOf(reference, percent).down);

/** The reference that a price is this far below. */
function referenceOver(s: Script, price: Price, percent: Percent): Price {
  const share = s.side === "buy" ? new Exact(100).minus(percent) : new Exact(100).plus(percent);
  return new Exact(price).times(100).div(share).round().toNumber();
}

/** Makes the function that moves the reference: by the away quote, or by sales with no away bid. */
function referenceSetter(s: Script, bySale = s.dice.percent(25)): (price: Price) => void {
  // A sale elsewhere tells an engine that measures from the last sale from one that measures from the quote.
  if (!bySale && s.dice.percent(25)) s.sale(s.step(below(s, s.at(0), s.dice.pick(["-5", "5"])), 0));
  if (bySale && s.dice.percent(40)) s.quote(null, s.step(below(s, s.at(0), "-25"), 0));
  return (price) => (bySale ? s.sale(price) : s.quote(price, s.step(price, 2)));
}

const quoteAs = (s: Script, firm: string, terms: SomeTerms) => s.bid({ firm, obligation: true, ...terms });

/** Shows an MM Peg's price to an engine that has no book to show. */
function touchPeg(s: Script, id: string): void {
  const peg = s.find(id);
  if (peg && (!s.watching || s.dice.percent(15))) s.hit(s.step(peg.ranked, -2), 1, { iso: s.can("iso") || undefined });
}

function pegAndDrift(s: Script): void {
  const { dice } = s;
  const firm = dice.percent(92) ? s.register() : s.firms[1];
  const setReference = referenceSetter(s, dice.percent(s.can("iso") || s.watching ? 30 : 85));
  const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
  const inner = lessPoints(designatedPercentage, s.exchange.venue.settings.mmPegInnerPoints);
  const threshold = () => dice.pick([definedLimit, inner]);
  // From this first reference the peg lands exactly a threshold away from the anchor.
  const first = dice.percent(50)
    ? s.at(dice.between(-9, 9))
    : s.step(referenceOver(s, below(s, s.at(0), threshold()), designatedPercentage), 0);
  if (dice.percent(95)) setReference(first);
  const limit = s.step(below(s, first, designatedPercentage), dice.between(-1, 3));
  const odd = dice.pick<SomeTerms>([{ price: limit }, { price: limit }, { hidden: true }, { tif: "ioc" }]);
  const id = s.bid({ kind: "mm-peg", firm, qty: 2 * s.lot, ...(dice.percent(25) && odd) });
  touchPeg(s, id);
  dice.times(1, 4, () => {
    const peg = s.find(id);
    if (dice.percent(25)) approachBoundary(s);
    setReference(
      peg && dice.percent(65) ? s.step(referenceOver(s, peg.ranked, threshold()), dice.nudge()) : s.at(dice.nudge()),
    );
    touchPeg(s, id);
  });
}

export const MARKET_MAKER_SCENARIOS: readonly Scenario[] = [
  { ...QUOTED, aims: ["mmpeg.price", "mmpeg.reprice", "mmpeg.eligible"], play: pegAndDrift },
  {
    // The reference lands on, or a tick from, the point at which the peg must move, perhaps past its limit.
    aims: ["mmpeg.reprice", "mmpeg.eligible"],
    anchors: ["round"],
    groups: OUTSIDE_PILOT,
    play(s) {
      const { dice } = s;
      const firm = s.register();
      const setReference = referenceSetter(s, false);
      const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
      const due = below(s, s.at(0), definedLimit);
      // Of the two references nearest to the exact one, one rounds the peg onto that very price.
      setReference(s.step(referenceOver(s, due, designatedPercentage), dice.pick([-1, 0])));
      const moved = s.step(below(s, s.at(0), designatedPercentage), dice.pick([-1, -1, 0]));
      const id = s.bid({ kind: "mm-peg", firm, qty: 2 * s.lot, price: dice.percent(50) ? moved : undefined });
      for (const ticks of [-1, 0, 1].filter(() => dice.percent(75))) {
        setReference(s.at(ticks));
        touchPeg(s, id);
      }
    },
  },
  { aims: ["pilot.mm-peg-rounding"], groups: TEST_GROUPS, play: pegAndDrift },
  {
    ...QUOTED,
    aims: ["quoting.entry", "quoting.closer", "quoting.reference", "quoting.percent-tiers", "quoting.percent-trigger"],
    play(s) {
      const { dice } = s;
      const reference = s.at(dice.pick([0, 0, 0, -1]));
      const firm = s.register();
      if (dice.percent(93)) referenceSetter(s)(reference);
      dice.times(2, 4, () => {
        if (dice.percent(35)) approachBoundary(s);
        const { designatedPercentage, definedLimit } = bandAt(s, reference);
        const elsewhere = dice.pick(["8", "20", "28", "30"]);
        const percent = dice.pick([
          designatedPercentage,
          designatedPercentage,
          designatedPercentage,
          definedLimit,
          elsewhere,
          "0",
        ]);
        const id = quoteAs(s, firm, { price: s.step(below(s, reference, percent), dice.nudge()) });
        if (dice.percent(15)) s.replace(id, { price: s.step(below(s, reference, designatedPercentage), dice.nudge()) });
        if (dice.percent(85)) s.cancel(id);
      });
    },
  },
  {
    ...QUOTED,
    aims: ["quoting.drift", "quoting.percent-tiers", "quoting.percent-trigger", "quoting.reference"],
    play(s) {
      const { dice } = s;
      const firm = s.register();
      const bySale = dice.percent(25);
      const setReference = referenceSetter(s, bySale);
      const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
      const price = s.step(below(s, s.at(0), definedLimit), 0);
      setReference(s.step(price, dice.between(0, 3)));
      quoteAs(s, firm, { price });
      dice.times(2, 5, () => {
        const percent = dice.pick([definedLimit, definedLimit, designatedPercentage]);
        setReference(s.step(referenceOver(s, price, percent), dice.nudge()));
      });
    },
  },
  {
    aims: ["quoting.percent-tiers", "quoting.percent-trigger", "quoting.two-sided", "mmpeg.reprice"],
    nearBoundary: 100,
    play(s) {
      const firm = s.register();
      s.quoteAt(0, 2);
      quoteAs(s, firm, { price: s.step(below(s, s.at(0), s.dice.pick(["5", "9", "15", "15", "20", "21", "25"])), 0) });
      if (s.dice.percent(25)) s.offer({ kind: "mm-peg", firm });
      s.dice.times(2, 5, () => {
        approachBoundary(s, 7 * HOUR);
        s.send({ type: "clock" });
      });
    },
  },
  {
    aims: ["quoting.two-sided", "quoting.size", "quoting.replenish", "lot.size"],
    play(s) {
      const { dice, lot } = s;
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
          price: s.at(dice.pick([-2, -1, -1])),
          qty: dice.pick(sizes),
          ...(dice.percent(25) && dice.pick(lapses)),
        });
      const hit = () => s.hit(s.at(-2), dice.pick([1, lot]));
      quote();
      dice.times(3, 7, () => dice.pick([quote, quote, quote, hit, hit, anyCancel, anyCancel, anyReplace, anyFirm])(s));
    },
  },
  {
    aims: ["quoting.halt", "quoting.luld"],
    play(s) {
      const firm = s.register();
      s.quoteAt(-2, 2);
      if (s.dice.percent(60)) quoteAs(s, firm, { price: s.at(-2) });
      setState(s, s.dice.pick(["halted", "halted", "limit", "straddle"]));
      if (s.dice.percent(40)) anySale(s);
      setState(s, "trading");
      const otherSale = () => s.sale(s.at(0), s.dice.pick([{ primary: false }, { regular: false }]));
      s.dice.times(2, 4, () => s.dice.pick([anySale, anySale, otherSale, anyStatus])(s));
    },
  },
  {
    aims: ["quoting.excused"],
    play(s) {
      s.register();
      if (s.dice.percent(50)) anyFirm(s);
      s.dice.times(3, 7, () => anyExcuse(s));
    },
  },
  {
    aims: ["registration.capital", "registration.trader", "registration.clearing"],
    play: (s) => s.dice.times(3, 6, () => anyFirm(s)),
  },
];
