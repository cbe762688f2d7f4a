import { anyCancel, anyReplace } from "../generators/moves.js";
import { probe } from "../generators/probes.js";
import type { Scenario } from "../generators/scenario.js";
import type { SomeTerms } from "../generators/script.js";

/** Restarts also fall among the events of every other scenario, which is how each family's own state meets them. */
export const RESTART_SCENARIOS: readonly Scenario[] = [
  {
    // Orders gain a history that their terms do not tell. Then comes a restart, and requests that turn on that history.
    aims: ["engine.restart"],
    play(s) {
      const { random, lot } = s;
      const ids: string[] = [];
      const join = () => {
        const terms = random.pick<SomeTerms>([{}, {}, { postOnly: true }, { hidden: true }, { maxFloor: 2 * lot }]);
        ids.push(s.bid({ price: s.at(0), qty: lot * random.between(3, 5), ...terms }));
      };
      const resize = () => s.replace(random.pick(ids), { qty: lot * random.between(1, 7) });
      const nibble = () => s.hit(s.at(0), random.pick([1, lot, 2 * lot]));
      const reprice = () => s.replace(random.pick(ids), { price: s.at(random.between(0, 1)) });
      const reuse = () => s.order(s.side, { price: s.at(-1) }, random.pick(s.ids.length > 0 ? s.ids : ids));
      random.times(2, 3, join);
      s.offer({ price: s.at(1) });
      random.times(1, 2, () => {
        random.times(1, 4, () => random.pick([resize, resize, nibble, nibble, () => anyCancel(s)])());
        s.send({ type: "restart" });
        random.times(1, 4, () => random.pick([join, resize, reprice, reuse, () => anyReplace(s), () => probe(s)])());
      });
    },
  },
];
