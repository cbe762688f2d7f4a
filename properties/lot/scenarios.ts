import { plus } from "../../oracles/market/mirror.js";
import { probe } from "../generators/probes.js";
import type { Scenario } from "../generators/scenario.js";

export const LOT_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["lot.protected", "lot.size"],
    lots: [40, 40, 10, 1, 100],
    play(s) {
      s.quoteAt(-4, 4);
      const kinds = (["primary-peg", "midpoint-peg", "mdo"] as const).filter((kind) => s.can(kind));
      const peg =
        kinds.length > 0
          ? s.bid({ kind: s.random.pick(kinds), qty: 5 * s.lot })
          : s.offer({ kind: "market-peg", qty: 5 * s.lot, offset: plus(s.side, 0, 4 * s.tick()) });
      for (const ticks of [-3, -2, -1]) {
        const sizes = ticks === -3 ? [100, 100, s.lot] : [s.lot, s.lot, s.lot - 1, Math.ceil(s.lot / 2), 99];
        s.bid({ price: s.at(ticks), qty: Math.max(1, s.random.pick(sizes)) });
        if (!s.watching) probe(s, s.find(peg));
      }
    },
  },
];
