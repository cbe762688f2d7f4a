import { plus } from "../../oracles/market/mirror.js";
import { anySize } from "../generators/orders.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { pegAndWalk } from "../peg/scenarios.js";
import { OUTSIDE_PILOT } from "../pilot/groups.js";

/** Opens a spread with an MDO at its foot, and gives the MDO's id. */
export function restMdo(s: Script, terms: SomeTerms = {}): string {
  s.quoteAt(-2, s.random.between(2, 3));
  return s.bid({ kind: "mdo", qty: 9 * s.lot, ...terms });
}

export const withQdp = (s: Script): SomeTerms => ({
  qdp: true,
  ...s.random.pick<SomeTerms>([{}, {}, {}, { offset: 0 }, { hidden: false }]),
});

export const MDO_SCENARIOS: readonly Scenario[] = [
  { aims: ["mdo.peg", "mdo.not-nbbo", "mdo.limit", "mdo.terms"], groups: OUTSIDE_PILOT, play: pegAndWalk("mdo") },
  {
    aims: ["mdo.discretion", "mdo.limit", "mdo.sub-penny"],
    groups: OUTSIDE_PILOT,
    play(s) {
      if (s.random.percent(30)) s.offer({ price: s.at(s.random.between(0, 1)), hidden: true });
      restMdo(s, { price: s.random.percent(50) ? s.at(s.random.between(-3, 1)) : undefined });
      const atMidpoint = () => s.offer({ kind: s.random.pick(["midpoint-peg", "mdo"]) });
      const hit = () => s.hit(s.at(s.random.between(-2, 1)), 1);
      const moveBid = () => s.quoteAt(-s.random.between(1, 4), 3);
      // The midpoint moves, and the MDO's own price need not.
      const moveOffer = () => s.quoteAt(-2, s.random.pick([-1, 0, 0, 5]));
      s.random.times(3, 6, () => s.random.pick([hit, hit, hit, hit, atMidpoint, moveBid, moveOffer])());
    },
  },
  {
    aims: ["mdo.modifiers", "mdo.terms", "qdp.defaults"],
    groups: OUTSIDE_PILOT,
    play(s) {
      if (s.random.percent(90)) s.quoteAt(-2, 2);
      else s.quote(s.at(-2), null);
      const modifiers: SomeTerms[] = [
        { postOnly: true },
        { iso: true },
        { stopPrice: s.at(1) },
        { maxFloor: s.lot },

        { discretion: s.tick() },
        { tif: s.random.pick(["ioc", "fok"]) },
        { routable: true },
        { offset: plus(s.side, 0, s.tick()) },
        withQdp(s),
        withQdp(s),
      ];
      s.random.times(3, 5, () => s.bid({ kind: "mdo", qty: 3 * s.lot, price: s.at(2), ...s.random.pick(modifiers) }));
      if (s.random.percent(50)) s.offer({ price: s.at(s.random.between(0, 2)), qty: anySize(s) });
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
      s.random.times(2, 4, () => {
        const kind = s.random.pick(["mdo", "mdo", "supplemental-peg", "mm-peg"]);
        s.bid({ kind, firm, ...s.random.pick<SomeTerms>([{ tif: "ioc" }, { tif: "fok" }, { routable: true }]) });
      });
    },
  },
  {
    // Where a Post Only MDO is accepted, an offer within its discretion is taken or not as the fees decide.
    aims: ["mdo.modifiers"],
    groups: OUTSIDE_PILOT,
    play(s) {
      s.quoteAt(-2, 2);
      if (s.random.percent(70))
        s.offer({ price: s.at(-s.random.between(0, 2)), hidden: s.random.percent(70) || undefined });
      const id = s.bid({ kind: "mdo", postOnly: true, qty: 3 * s.lot, price: s.at(s.random.between(-2, 2)) });
      if (s.random.percent(40)) s.replace(id, { price: s.at(s.random.between(-2, 2)) });
      s.hit(s.at(-1));
    },
  },
];
