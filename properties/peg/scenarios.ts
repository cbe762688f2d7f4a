import type { Kind } from "../../oracles/market/events.js";
import { plus } from "../../oracles/market/mirror.js";
import { anyTerms } from "../generators/orders.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyQuote } from "../nms/generating.js";
import { OUTSIDE_PILOT } from "../pilot/groups.js";

/** Rests a few pegs of a kind, and moves the NBBO by away quotes and by the venue's own orders. */
export const pegAndWalk = (kind: Kind) => (s: Script) => {
  const { random } = s;
  s.quoteAt(-random.between(1, 3), random.between(0, 3));
  random.times(1, 3, () => {
    const drawn = anyTerms(s, s.side, new Set([kind, ...(s.can("hidden") ? ["hidden"] : [])]));
    s.bid(drawn.kind === kind ? drawn : { kind, qty: 2 * s.lot });
  });
  if (random.percent(35))
    s.offer(
      random.pick<SomeTerms>([{ price: s.at(random.between(0, 2)), hidden: true }, { kind }, { kind: "midpoint-peg" }]),
    );
  const improve = () => {
    const id = s.order(random.pick([s.side, s.contra]), { price: s.at(0), qty: Math.max(1, s.lot + random.nudge()) });
    if (random.percent(40)) s.cancel(id);
  };
  random.times(2, 6, () => {
    random.pick([anyQuote, anyQuote, anyQuote, improve, improve])(s);
    if (random.percent(s.watching ? 15 : 70)) probe(s);
  });
};

export const PEG_SCENARIOS: readonly Scenario[] = [
  { aims: ["peg.primary"], play: pegAndWalk("primary-peg") },
  { aims: ["peg.market"], groups: [undefined, "G1", "G2"], play: pegAndWalk("market-peg") },
  { aims: ["peg.midpoint"], play: pegAndWalk("midpoint-peg") },
  {
    aims: ["peg.midpoint"],
    groups: [undefined, undefined, "G1"],
    play(s) {
      const variant = () => s.random.pick([undefined, "no-lock", "no-lock", "alternate"]);
      s.quoteAt(-s.random.between(0, 3), s.random.between(0, 3));
      s.bid({ kind: "midpoint-peg", midpoint: variant(), qty: 4 * s.lot });
      s.random.times(1, 3, () => {
        s.quoteAt(s.random.pick([0, 0, -3]), 0);
        if (s.random.percent(70)) s.hit(s.at(-3));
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
        () => s.bid({ kind: s.random.pick(["primary-peg", "midpoint-peg", "mdo"]), price: s.at(3) }),
        () => s.offer({ kind: "market-peg", offset: plus(s.side, 0, 5 * s.tick()) }),
      ];
      for (const rest of s.random.shuffled(pegs).slice(0, s.random.between(1, 2))) rest();
      s.random.pick([
        () => s.cancel(id),
        () => s.cancel(id),
        () => s.replace(id, { qty: Math.max(1, s.lot - 1) }),
        () => s.replace(id, { price: s.at(-3) }),
      ])();
      probe(s);
    },
  },
  {
    aims: ["peg.supplemental"],
    groups: [undefined, "G1", "G2"],
    play(s) {
      s.quoteAt(-1, s.random.pick([-1, 1, 1, 2]));
      s.random.times(1, 2, () =>
        s.bid({ kind: "supplemental-peg", price: s.random.percent(20) ? s.at(-2) : undefined }),
      );
      if (s.random.percent(40))
        s.bid({ price: s.at(-s.random.between(0, 1)), hidden: s.random.percent(40) || undefined });
      s.random.times(2, 4, () =>
        s.offer({
          price: s.at(-1),
          qty: s.lot * s.random.between(1, 2) + s.random.pick([0, 0, 1]),
          routable: s.random.percent(75) || undefined,
          tif: s.random.pick([undefined, "ioc", "fok"]),
        }),
      );
    },
  },
  {
    // The venue shows both sides itself, inside or outside the away quote, partly in odd lots that may add up.
    aims: ["peg.primary", "peg.market", "peg.midpoint", "lot.protected"],
    groups: [undefined],
    play(s) {
      const { random } = s;
      s.quoteAt(-random.pick([4, 6, 6]), random.pick([3, 6]));
      s.bid({ price: s.at(-5), qty: 3 * s.lot });
      s.offer({ price: s.at(random.between(4, 5)), qty: 3 * s.lot });
      const pegs = random.shuffled([
        () => s.bid({ kind: "primary-peg", qty: 3 * s.lot }),
        () => s.bid({ kind: "midpoint-peg", qty: 3 * s.lot }),
        () => s.offer({ kind: "market-peg", qty: 3 * s.lot, offset: plus(s.side, 0, 7 * s.tick()) }),
      ]);
      const ids = pegs.slice(0, random.between(1, 3)).map((rest) => rest());
      const half = Math.ceil(s.lot / 2);
      random.times(2, 4, () => {
        s.bid({ price: s.at(-random.between(1, 3)), qty: random.pick([half, half, Math.max(1, half - 1), s.lot]) });
        if (!s.watching && random.percent(40)) probe(s, s.find(random.pick(ids)));
      });
      for (const id of ids) probe(s, s.find(id));
    },
  },
  {
    aims: ["peg.primary", "peg.market"],
    groups: [undefined, undefined, "G1"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      s.quoteAt(-2, 3);
      const offset = plus(s.side, 0, -Math.round(s.random.pick([0.1, 0.5, 1.5, 1.9]) * s.tick()));
      const id = s.bid({ kind: s.random.pick(["primary-peg", "market-peg"]), qty: 3 * s.lot, offset });
      if (s.random.percent(50)) anyQuote(s);
      probe(s, s.find(id));
    },
  },
];
