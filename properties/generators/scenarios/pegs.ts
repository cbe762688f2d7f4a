import type { Peg } from "../../../oracles/market/events.js";
import { plus } from "../../../oracles/market/mirror.js";
import { anyQuote } from "../moves.js";
import { anySize, anyTerms } from "../orders.js";
import { probe } from "../probes.js";
import type { Script, SomeTerms } from "../script.js";
import { FROM_A_DOLLAR, OUTSIDE_PILOT, type Scenario } from "./scenario.js";

/** Rests a few pegs of a kind, and moves the NBBO by away quotes and by the venue's own orders. */
export const pegAndWalk = (kind: Peg) => (s: Script) => {
  const { dice } = s;
  s.quoteAt(-dice.between(1, 3), dice.between(0, 3));
  dice.times(1, 3, () => {
    const drawn = anyTerms(s, s.side, new Set([kind, ...(s.can("hidden") ? ["hidden"] : [])]));
    s.bid(drawn.kind === kind ? drawn : { kind, qty: 2 * s.lot });
  });
  if (dice.percent(35))
    s.offer(
      dice.pick<SomeTerms>([{ price: s.at(dice.between(0, 2)), hidden: true }, { kind }, { kind: "midpoint-peg" }]),
    );
  const improve = () => {
    const id = s.order(dice.pick([s.side, s.contra]), { price: s.at(0), qty: Math.max(1, s.lot + dice.nudge()) });
    if (dice.percent(40)) s.cancel(id);
  };
  dice.times(2, 6, () => {
    dice.pick([anyQuote, anyQuote, anyQuote, improve, improve])(s);
    if (dice.percent(s.watching ? 15 : 70)) probe(s);
  });
};

/** Opens a spread with an MDO at its foot, and gives the MDO's id. */
function restMdo(s: Script, terms: SomeTerms = {}): string {
  s.quoteAt(-2, s.dice.between(2, 3));
  return s.bid({ kind: "mdo", qty: 9 * s.lot, ...terms });
}

/** Depletes, or nearly depletes, the venue's best displayed bid. */
function deplete(s: Script): void {
  const { dice, lot } = s;
  const price = s.at(dice.pick([-2, -2, -1]));
  const qty = dice.pick([lot, lot, lot, 2 * lot, 2 * lot, 100 + lot]);
  s.bid({
    price,
    qty,
    ...(dice.percent(12) && dice.pick<SomeTerms>([{ hidden: true }, { maxFloor: lot, qty: 3 * lot }])),
  });
  s.hit(price, Math.max(1, dice.pick([qty, qty, qty - lot + 1, qty - lot + 1, qty - lot, qty - lot])));
}

/** Tries the MDO's discretion at some of the times that tell one length of period from another. */
function tryAfter(s: Script, starts: readonly number[]): void {
  const { dice } = s;
  const { qdpDurationNs } = s.market.parameters;
  const offsets = [
    0,
    1,
    qdpDurationNs / 4,
    qdpDurationNs / 2 + 1,
    qdpDurationNs - 1,
    qdpDurationNs,
    qdpDurationNs + 1,
    1.25 * qdpDurationNs,
  ];
  const times = starts.flatMap((start) => offsets.map((offset) => start + Math.round(offset)));
  for (const time of times.filter((each) => each >= s.time && dice.percent(35)).sort((a, b) => a - b)) {
    s.waitUntil(time);
    s.hit(s.at(dice.pick([0, 0, 0, -1, -3])), 1);
  }
}

const withQdp = (s: Script): SomeTerms => ({
  qdp: true,
  ...s.dice.pick<SomeTerms>([{}, {}, {}, { offset: 0 }, { hidden: false }]),
});

export const PEG_SCENARIOS: readonly Scenario[] = [
  { aims: ["peg.primary"], play: pegAndWalk("primary-peg") },
  { aims: ["peg.market"], groups: [undefined, "G1", "G2"], play: pegAndWalk("market-peg") },
  { aims: ["peg.midpoint"], play: pegAndWalk("midpoint-peg") },
  { aims: ["mdo.peg", "mdo.not-nbbo", "mdo.limit", "mdo.terms"], groups: OUTSIDE_PILOT, play: pegAndWalk("mdo") },
  {
    aims: ["peg.midpoint"],
    groups: [undefined, undefined, "G1"],
    play(s) {
      const variant = () => s.dice.pick([undefined, "no-lock", "no-lock", "alternate"]);
      s.quoteAt(-s.dice.between(0, 3), s.dice.between(0, 3));
      s.bid({ kind: "midpoint-peg", midpoint: variant(), qty: 4 * s.lot });
      s.dice.times(1, 3, () => {
        s.quoteAt(s.dice.pick([0, 0, -3]), 0);
        if (s.dice.percent(70)) s.hit(s.at(-3));
        else s.offer({ kind: "midpoint-peg", midpoint: variant() });
      });
    },
  },
  {
    // The venue's own order sets the NBBO, and then goes by each of the ways that it can.
    aims: ["peg.primary", "peg.market", "peg.midpoint", "mdo.peg"],
    groups: OUTSIDE_PILOT,
    play(s) {
      s.quoteAt(-4, 4);
      const id = s.bid({ price: s.at(-2) });
      const pegs = [
        () => s.bid({ kind: s.dice.pick(["primary-peg", "midpoint-peg", "mdo"]), price: s.at(3) }),
        () => s.offer({ kind: "market-peg", offset: plus(s.side, 0, 5 * s.tick()) }),
      ];
      for (const rest of s.dice.shuffled(pegs).slice(0, s.dice.between(1, 2))) rest();
      s.dice.pick([
        () => s.cancel(id),
        () => s.cancel(id),
        () => s.replace(id, { qty: Math.max(1, s.lot - 1) }),
        () => s.replace(id, { price: s.at(-3) }),
      ])();
      probe(s);
    },
  },
  {
    // The quote jumps clean past orders on both sides, so the order of re-pricing and trading shows.
    aims: ["nms.hidden-lock", "peg.primary", "peg.market", "peg.midpoint"],
    groups: [undefined, undefined, "G1", "G3"],
    play(s) {
      s.quoteAt(-2, 2);
      const followers = (ticks: number): SomeTerms[] => [
        { price: s.at(ticks), hidden: true },
        { price: s.at(ticks), hidden: true },
        { kind: "primary-peg" },
        { kind: "midpoint-peg", price: s.dice.percent(50) ? s.at(6) : undefined },
        { kind: "mdo" },
      ];
      s.dice.times(1, 2, () => s.bid(s.dice.pick(followers(-1).slice(1))));
      s.dice.times(1, 2, () =>
        s.offer(s.dice.pick([...followers(s.dice.between(1, 2)).slice(0, 3), { price: s.at(3) }])),
      );
      s.dice.times(1, 3, () => {
        const bid = s.dice.pick([3, 4, 4, -7]);
        s.quoteAt(bid, bid + s.dice.between(1, 3));
      });
    },
  },
  {
    aims: ["peg.supplemental"],
    groups: [undefined, "G1", "G2"],
    play(s) {
      s.quoteAt(-1, s.dice.pick([-1, 1, 1, 2]));
      s.dice.times(1, 2, () => s.bid({ kind: "supplemental-peg", price: s.dice.percent(20) ? s.at(-2) : undefined }));
      if (s.dice.percent(40)) s.bid({ price: s.at(-s.dice.between(0, 1)), hidden: s.dice.percent(40) || undefined });
      s.dice.times(2, 4, () =>
        s.offer({
          price: s.at(-1),
          qty: s.lot * s.dice.between(1, 2) + s.dice.pick([0, 0, 1]),
          routable: s.dice.percent(75) || undefined,
          tif: s.dice.pick([undefined, "ioc", "fok"]),
        }),
      );
    },
  },
  {
    aims: ["mdo.discretion", "mdo.limit", "mdo.sub-penny"],
    groups: OUTSIDE_PILOT,
    play(s) {
      if (s.dice.percent(30)) s.offer({ price: s.at(s.dice.between(0, 1)), hidden: true });
      restMdo(s, { price: s.dice.percent(50) ? s.at(s.dice.between(-3, 1)) : undefined });
      const atMidpoint = () => s.offer({ kind: s.dice.pick(["midpoint-peg", "mdo"]) });
      const hit = () => s.hit(s.at(s.dice.between(-2, 1)), 1);
      s.dice.times(3, 5, () => s.dice.pick([hit, hit, hit, atMidpoint, () => s.quoteAt(-s.dice.between(1, 4), 3)])());
    },
  },
  {
    aims: ["mdo.modifiers", "mdo.terms", "qdp.defaults"],
    groups: OUTSIDE_PILOT,
    play(s) {
      if (s.dice.percent(90)) s.quoteAt(-2, 2);
      else s.quote(s.at(-2), null);
      const modifiers: SomeTerms[] = [
        { postOnly: true },
        { iso: true },
        { stopPrice: s.at(1) },
        { maxFloor: s.lot },
        { minQty: s.lot, hidden: true },
        { discretion: s.tick() },
        { tif: s.dice.pick(["ioc", "fok"]) },
        { routable: true },
        { offset: plus(s.side, 0, s.tick()) },
        withQdp(s),
        withQdp(s),
      ];
      s.dice.times(3, 5, () => s.bid({ kind: "mdo", qty: 3 * s.lot, price: s.at(2), ...s.dice.pick(modifiers) }));
      if (s.dice.percent(50)) s.offer({ price: s.at(s.dice.between(0, 2)), qty: anySize(s) });
    },
  },
  {
    // With nothing to trade against, a wrongly accepted IOC order could not be told from a rejected one.
    aims: ["mdo.terms", "peg.supplemental", "mmpeg.eligible"],
    groups: OUTSIDE_PILOT,
    play(s) {
      const firm = s.register();
      s.quoteAt(-2, 2);
      s.offer({ price: s.at(-2), qty: 9 * s.lot, hidden: true });
      s.dice.times(2, 4, () => {
        const kind = s.dice.pick(["mdo", "mdo", "supplemental-peg", "mm-peg"]);
        s.bid({ kind, firm, ...s.dice.pick<SomeTerms>([{ tif: "ioc" }, { tif: "fok" }, { routable: true }]) });
      });
    },
  },
  {
    aims: ["qdp.trigger", "qdp.duration", "qdp.ranked-only"],
    play(s) {
      if (s.dice.percent(25)) restMdo(s, { hidden: s.can("hidden") || undefined, offset: plus(s.side, 0, -s.tick()) });
      const late = s.dice.percent(15);
      if (late) s.quoteAt(-2, 2);
      else restMdo(s, withQdp(s));
      deplete(s);
      const starts = [s.time];
      if (late || s.dice.percent(15)) {
        s.waitUntil(s.time + 1);
        s.offer({ price: s.at(0), hidden: s.dice.percent(50) || undefined, qty: 1 });
        s.waitUntil(s.time + 1);
        s.bid({ kind: "mdo", ...withQdp(s) });
      } else if (s.dice.percent(30)) {
        s.waitUntil(s.time + s.market.parameters.qdpDurationNs / 2);
        s.bid({ price: s.at(-1) });
        s.waitUntil(s.time);
        s.hit(s.at(-1));
        starts.push(s.time);
        s.waitUntil((starts[0] as number) + s.market.parameters.qdpDurationNs + 1);
        s.hit(s.at(0), 1);
      }
      tryAfter(s, starts);
    },
  },
  {
    aims: ["qdp.trigger", "qdp.duration", "lot.size"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      restMdo(s, { qdp: true });
      const others = [...s.exchange.markets.values()];
      const own = s.market;
      // A depletion on the other side, or in another security, must start nothing here.
      if (s.dice.percent(35)) {
        s.market = s.dice.pick(others);
        if (s.market === own) s.side = s.contra;
        deplete(s);
        if (s.market === own) s.side = s.contra;
        s.market = own;
      } else {
        deplete(s);
      }
      tryAfter(s, [s.time]);
    },
  },
  {
    aims: ["qdp.cancel"],
    delicate: true,
    anchors: FROM_A_DOLLAR,
    play(s) {
      const { qdpDurationNs } = s.market.parameters;
      restMdo(s, { qdp: true });
      const ids = [s.bid({ price: s.at(-2) })];
      if (s.dice.percent(55))
        ids.push(s.bid({ price: s.at(-s.dice.between(2, 3)), qty: Math.max(1, s.lot + s.dice.nudge()) }));
      if (s.dice.percent(80)) {
        s.bid({ price: s.at(-1) });
        s.hit(s.at(-1));
      }
      const start = s.time;
      s.waitUntil(start + Math.round(qdpDurationNs * s.dice.pick([0.25, 0.5, 0.75, 0.75, 1, 1.5])));
      s.cancel(s.dice.pick(ids));
      // Only between the end of the first period and the end of a restarted one do the two differ.
      const cancelled = s.time;
      s.waitUntil(start + qdpDurationNs + s.dice.pick([1, Math.round(qdpDurationNs / 8)]));
      s.hit(s.at(0), 1);
      tryAfter(s, [cancelled]);
    },
  },
  {
    aims: ["lot.protected", "lot.size"],
    lots: [40, 40, 10, 1, 100],
    play(s) {
      s.quoteAt(-4, 4);
      const kinds = (["primary-peg", "midpoint-peg", "mdo"] as const).filter((kind) => s.can(kind));
      const peg =
        kinds.length > 0
          ? s.bid({ kind: s.dice.pick(kinds), qty: 5 * s.lot })
          : s.offer({ kind: "market-peg", qty: 5 * s.lot, offset: plus(s.side, 0, 4 * s.tick()) });
      for (const ticks of [-3, -2, -1]) {
        s.bid({
          price: s.at(ticks),
          qty: Math.max(1, s.dice.pick([s.lot, s.lot, s.lot - 1, Math.ceil(s.lot / 2), 99])),
        });
        if (!s.watching) probe(s, s.find(peg));
      }
    },
  },
];
