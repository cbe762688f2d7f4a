import { bandFor } from "../../oracles/luld/rules.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { withQdp } from "../mdo/scenarios.js";
import { playAnyOrderType } from "../nms/crossings.js";
import { setState } from "../nms/generating.js";
import { anyResting } from "../nms/resting.js";
import { bandAt, below } from "../quoting/scenarios.js";
import { anyBands, setBands } from "./generating.js";

/** Puts the upper band so many ticks above the anchor, with the lower one out of the way. */
const upperAt = (s: Script, ticks: number) => setBands(s, s.random.percent(85) ? s.at(-9) : null, s.at(ticks));

/** Asks for a trade at, or just past, the band. */
function tryBand(s: Script): void {
  const band = bandFor(s.side, s.market) ?? s.at(1);
  if (s.random.percent(50)) probe(s);
  else s.hit(s.step(band, s.random.pick([-1, 0, 1, 1])), s.random.pick([1, s.lot]));
}

const RESTING = ["luld.reprice", "luld.display"];

export const LULD_SCENARIOS: readonly Scenario[] = [
  {
    // Offers stand on both sides of the band, and takers of every sort reach past it.
    aims: ["luld.trade", "luld.reprice"],
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-3, random.pick([0, 1, 2, 5, 5, 5]));
      for (const ticks of [0, 1, 2].filter(() => random.percent(75)))
        s.offer({ price: s.at(ticks), hidden: random.percent(25) || undefined });
      upperAt(s, random.between(0, 1));
      const takers: SomeTerms[] = [
        {},
        { tif: "ioc" },
        { tif: "fok" },
        { iso: true },
        { routable: true },
        { routable: true },
        { kind: "market", price: undefined },
        { kind: "market", price: undefined, stopPrice: random.percent(40) ? s.at(0) : undefined },
        { kind: "market-peg", price: undefined },
        { price: s.at(0), discretion: 3 * s.tick() },
        { tif: "ioc", minQty: 2 * lot },
      ];
      random.times(1, 3, () => s.bid({ price: s.at(3), qty: lot * random.between(2, 3), ...random.pick(takers) }));
      if (random.percent(30)) s.sale(s.at(0));
      if (random.percent(40)) anyBands(s);
    },
  },
  {
    // The band falls through resting and slid bids and rises again, perhaps during a halt.
    aims: RESTING,
    delicate: true,
    play(s) {
      const { random } = s;
      const quote = () => s.quoteAt(-4, random.pick([0, 1, 2, 3, 6, 6, 6]));
      quote();
      if (random.percent(50)) upperAt(s, random.between(0, 3));
      random.times(1, 4, () => s.bid({ price: s.at(random.between(0, 4)), ...anyResting(s) }));
      if (random.percent(30)) s.offer({ price: s.at(random.between(2, 4)), hidden: random.percent(50) || undefined });
      random.times(2, 5, () => {
        const halts = random.percent(20);
        if (halts) setState(s, "halted");
        if (random.percent(25)) quote();
        else if (random.percent(12)) setBands(s, null, null);
        else upperAt(s, random.between(-2, 4));
        if (halts) setState(s, "trading");
        if (random.percent(s.watching ? 15 : 60)) tryBand(s);
      });
    },
  },
  {
    // The band or the away offer holds bids back, and lets them go, often after a restart. The other then holds them.
    aims: RESTING,
    delicate: true,
    play(s) {
      const { random } = s;
      const limits = [(ticks: number) => upperAt(s, ticks), (ticks: number) => s.quoteAt(-4, ticks)] as const;
      const [near, far] = random.percent(70) ? limits : [limits[1], limits[0]];
      far(random.pick([2, 6]));
      near(0);
      for (const terms of [{ slide: "multiple" } as const, anyResting(s)]) s.bid({ price: s.at(3), ...terms });
      s.mayRestart();
      near(random.pick([1, 5, 5]));
      tryBand(s);
    },
  },
  {
    // The band lies within the range of a peg or of discretion, with a QDP period running or not.
    aims: ["luld.reprice", "luld.trade"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-2, random.between(3, 6));
      const reaching: SomeTerms[] = [
        { kind: "mdo" },
        { kind: "mdo", ...withQdp(s) },
        { kind: "midpoint-peg" },
        { kind: "market-peg" },
        { price: s.at(-1), discretion: 3 * s.tick() },
      ];
      random.times(1, 2, () => s.bid({ qty: 5 * lot, ...random.pick(reaching) }));
      random.times(2, 4, () => {
        upperAt(s, random.between(-2, 2));
        if (random.percent(25)) {
          s.bid({ price: s.at(-2) });
          s.hit(s.at(-2));
        }
        tryBand(s);
      });
    },
  },
  {
    // A Market Maker Peg stands below the lower band, or a last sale above the upper band prices it past that.
    aims: ["luld.reprice", "luld.trade"],
    anchors: ["round", "ordinary"],
    play(s) {
      const { random } = s;
      if (!s.can("mm-peg")) return playAnyOrderType(s);
      const firm = s.register();
      const pegged = s.step(below(s, s.at(0), bandAt(s, s.at(0)).designatedPercentage), 0);
      const bySale = random.percent(60);
      if (bySale) s.sale(s.at(0));
      else s.quoteAt(0, 2);
      const move = () => {
        const near = s.step(pegged, random.pick([-30, -2, -1, 0, 1, 2]));
        if (bySale) setBands(s, null, near);
        else setBands(s, near, s.at(9));
      };
      if (random.percent(50)) move();
      s.bid({ kind: "mm-peg", firm, qty: 3 * s.lot });
      random.times(1, 3, () => {
        move();
        if (random.percent(60)) s.hit(s.step(pegged, -40), 1, { iso: s.can("iso") || undefined });
      });
    },
  },
  {
    aims: [...RESTING, "luld.trade"],
    delicate: true,
    play(s) {
      setBands(s, s.at(-s.random.between(1, 5)), s.at(s.random.between(0, 2)));
      playAnyOrderType(s);
      s.random.times(1, 2, () => anyBands(s));
    },
  },
];
