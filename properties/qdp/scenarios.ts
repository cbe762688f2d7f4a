import { plus } from "../../oracles/market/mirror.js";
import { probe } from "../generators/probes.js";
import { FROM_A_DOLLAR, type Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { restMdo, withQdp } from "../mdo/scenarios.js";
import { OUTSIDE_PILOT } from "../pilot/groups.js";
import { modesOf } from "../stp/generating.js";

/** Depletes, or nearly depletes, the venue's best displayed bid. */
function deplete(s: Script): void {
  const { random, lot } = s;
  const price = s.at(random.pick([-2, -2, -1]));
  const qty = random.pick([lot, lot, lot, 2 * lot, 2 * lot, 100 + lot]);
  s.bid({
    price,
    qty,
    ...(random.percent(12) && random.pick<SomeTerms>([{ hidden: true }, { maxFloor: lot, qty: 3 * lot }])),
  });
  s.hit(price, Math.max(1, random.pick([qty, qty, qty - lot + 1, qty - lot + 1, qty - lot, qty - lot])));
}

/** Tries the MDO's discretion at some of the times that tell one length of period from another. */
function tryAfter(s: Script, starts: readonly number[]): void {
  const { random } = s;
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
  for (const time of times.filter((each) => each >= s.time && random.percent(35)).sort((a, b) => a - b)) {
    s.waitUntil(time);
    s.hit(s.at(random.pick([0, 0, 0, -1, -3])), 1);
  }
}

export const QDP_SCENARIOS: readonly Scenario[] = [
  {
    aims: ["qdp.trigger", "qdp.duration", "qdp.ranked-only"],
    groups: OUTSIDE_PILOT,
    play(s) {
      if (s.random.percent(25))
        restMdo(s, { hidden: s.can("hidden") || undefined, offset: plus(s.side, 0, -s.tick()) });
      const late = s.random.percent(15);
      if (late) s.quoteAt(-2, 2);
      else restMdo(s, withQdp(s));
      deplete(s);
      const starts = [s.time];
      if (late || s.random.percent(15)) {
        s.waitUntil(s.time + 1);
        s.offer({ price: s.at(0), hidden: s.random.percent(50) || undefined, qty: 1 });
        s.waitUntil(s.time + 1);
        s.bid({ kind: "mdo", ...withQdp(s) });
      } else if (s.random.percent(30)) {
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
    groups: OUTSIDE_PILOT,
    anchors: FROM_A_DOLLAR,
    play(s) {
      restMdo(s, { qdp: true });
      const others = [...s.exchange.markets.values()];
      const own = s.market;
      // A depletion on the other side, or in another security, must start nothing here.
      if (s.random.percent(35)) {
        s.market = s.random.pick(others);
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
    groups: OUTSIDE_PILOT,
    delicate: true,
    anchors: FROM_A_DOLLAR,
    play(s) {
      const { qdpDurationNs } = s.market.parameters;
      restMdo(s, { qdp: true });
      const ids = [s.bid({ price: s.at(-2) })];
      if (s.random.percent(55))
        ids.push(s.bid({ price: s.at(-s.random.between(2, 3)), qty: Math.max(1, s.lot + s.random.nudge()) }));
      if (s.random.percent(80)) {
        s.bid({ price: s.at(-1) });
        s.hit(s.at(-1));
      }
      const start = s.time;
      s.waitUntil(start + Math.round(qdpDurationNs * s.random.pick([0.25, 0.5, 0.75, 0.75, 1, 1.5])));
      s.cancel(s.random.pick(ids));
      // Only between the end of the first period and the end of a restarted one do the two differ.
      const cancelled = s.time;
      s.waitUntil(start + qdpDurationNs + s.random.pick([1, Math.round(qdpDurationNs / 8)]));
      s.hit(s.at(0), 1);
      tryAfter(s, [cancelled]);
    },
  },
  {
    // A cancel of the best offer must start nothing for the bids.
    aims: ["qdp.cancel"],
    anchors: FROM_A_DOLLAR,
    play(s) {
      restMdo(s, { qdp: true });
      s.cancel(s.offer({ price: s.at(s.random.between(2, 3)) }));
      tryAfter(s, [s.time]);
    },
  },
  {
    // The MDO is replaced or re-pegged, or the bid comes back, before or during the period. None of that ends it.
    aims: ["qdp.ranked-only", "qdp.duration"],
    groups: OUTSIDE_PILOT,
    delicate: true,
    play(s) {
      const { random, lot } = s;
      const id = restMdo(s, withQdp(s));
      const replace = () => s.replace(id, random.pick([{ qty: 10 * lot }, { qty: 8 * lot }, { price: s.at(2) }]));
      if (random.percent(35)) replace();
      s.bid({ price: s.at(-2), ...(random.percent(35) && { maxFloor: lot, qty: 3 * lot }) });
      s.hit(s.at(-2));
      const start = s.time;
      const rejoin = () => s.bid({ price: s.at(-2) });
      s.waitUntil(start + 1);
      random.pick([replace, rejoin, rejoin, () => s.quoteAt(-1, 3)])();
      s.waitUntil(start + 2);
      s.hit(s.at(0), 1);
      tryAfter(s, [start]);
    },
  },
  {
    // An order would deplete the bid, but does not trade, and so starts nothing.
    aims: ["qdp.trigger"],
    groups: OUTSIDE_PILOT,
    delicate: true,
    play(s) {
      const { random, lot } = s;
      restMdo(s, { qdp: true });
      const ways: SomeTerms[] = [{ tif: "fok" }, { tif: "fok" }, { tif: "ioc", minQty: 20 * lot }, { allOrNone: true }];
      const offered = ways.filter((way) => s.scope.rulebook.vocabulary.featuresOf(way).every((each) => s.can(each)));
      const [stp] = random.shuffled(modesOf(s));
      const own = stp && random.percent(50) ? { stp, firm: s.firms[0] } : undefined;
      s.bid({ price: s.at(-2), ...own });
      if (own) s.hit(s.at(-2), lot, own);
      else if (offered.length > 0) s.hit(s.at(-2), 20 * lot, random.pick(offered));
      s.waitUntil(s.time + 1);
      s.hit(s.at(0), 1);
    },
  },
  {
    // The NBB crosses $1.00, and the tick of the default offset changes with it.
    aims: ["qdp.defaults"],
    groups: OUTSIDE_PILOT,
    anchors: ["dollar"],
    play(s) {
      const [first, second] = s.random.shuffled([-3, 2]) as [number, number];
      s.quoteAt(first, 6);
      s.bid({ kind: "mdo", qdp: true, qty: 3 * s.lot });
      s.quoteAt(second, 6);
      probe(s);
    },
  },
];
