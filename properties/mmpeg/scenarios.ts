import { lessPoints } from "../../oracles/market/percent.js";
import { approachBoundary } from "../generators/moves.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { OUTSIDE_PILOT } from "../pilot/groups.js";
import { bandAt, below, QUOTED, referenceOver, referenceSetter } from "../quoting/scenarios.js";

/** Shows an MM Peg's price to an engine that has no book to show. */
function touchPeg(s: Script, id: string): void {
  const peg = s.find(id);
  if (peg && (!s.watching || s.random.percent(15)))
    s.hit(s.step(peg.ranked, -2), 1, { iso: s.can("iso") || undefined });
}

export function pegAndDrift(s: Script): void {
  const { random } = s;
  const firm = random.percent(92) ? s.register() : s.firms[1];
  const setReference = referenceSetter(s, random.percent(s.can("iso") || s.watching ? 30 : 85));
  const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
  const inner = lessPoints(designatedPercentage, s.exchange.venue.settings.mmPegInnerPoints);
  const threshold = () => random.pick([definedLimit, inner]);
  // From this first reference the peg lands exactly a threshold away from the anchor.
  const first = random.percent(50)
    ? s.at(random.between(-9, 9))
    : s.step(referenceOver(s, below(s, s.at(0), threshold()), designatedPercentage), 0);
  if (random.percent(95)) setReference(first);
  const limit = s.step(below(s, first, designatedPercentage), random.between(-1, 3));
  const odd = random.pick<SomeTerms>([{ price: limit }, { price: limit }, { hidden: true }, { tif: "ioc" }]);
  const id = s.bid({ kind: "mm-peg", firm, qty: 2 * s.lot, ...(random.percent(25) && odd) });
  touchPeg(s, id);
  random.times(1, 4, () => {
    const peg = s.find(id);
    if (random.percent(25)) approachBoundary(s);
    setReference(
      peg && random.percent(65)
        ? s.step(referenceOver(s, peg.ranked, threshold()), random.nudge())
        : s.at(random.nudge()),
    );
    touchPeg(s, id);
  });
}

export const MM_PEG_SCENARIOS: readonly Scenario[] = [
  { ...QUOTED, aims: ["mmpeg.price", "mmpeg.reprice", "mmpeg.eligible"], play: pegAndDrift },
  {
    // The reference lands on, or a tick from, the point at which the peg must move, perhaps past its limit.
    aims: ["mmpeg.reprice", "mmpeg.eligible"],
    anchors: ["round"],
    groups: OUTSIDE_PILOT,
    play(s) {
      const { random } = s;
      const firm = s.register();
      const setReference = referenceSetter(s, false);
      const { designatedPercentage, definedLimit } = bandAt(s, s.at(0));
      const due = below(s, s.at(0), definedLimit);
      // Of the two references nearest to the exact one, one rounds the peg onto that very price.
      setReference(s.step(referenceOver(s, due, designatedPercentage), random.pick([-1, 0])));
      const moved = s.step(below(s, s.at(0), designatedPercentage), random.pick([-1, -1, 0]));
      const id = s.bid({ kind: "mm-peg", firm, qty: 2 * s.lot, price: random.percent(50) ? moved : undefined });
      for (const ticks of [-1, 0, 1].filter(() => random.percent(75))) {
        setReference(s.at(ticks));
        touchPeg(s, id);
      }
    },
  },
];
