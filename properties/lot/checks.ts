import { lot } from "../../oracles/lot/family.js";
import { hasOrder, type Trial } from "../blame/trial.js";
import type { FamilyChecks, Misreading } from "../family.js";
import { mapSizes, withoutFact, withSecurities } from "../shrink/edits.js";
import { LOT_FAULTS } from "./faults.js";
import { LOT } from "./properties.js";
import { LOT_SCENARIOS } from "./scenarios.js";
import { LOT_VARIANTS } from "./variants.js";

declare module "../generators/setup.js" {
  interface SetupHints {
    readonly lots?: readonly number[];
  }
}

function misreadings({ session, failure }: Trial): Misreading[] {
  const asIf = (roundLot: number) => withSecurities(session, (security) => ({ ...security, roundLot }));
  const follows = hasOrder(session, ({ kind = "limit" }) => kind !== "limit") && !hasOrder(session, ({ qdp }) => qdp);
  const aboutLots = failure.breaches.every(({ clause }) => /^(book|lot)\./.test(clause));
  return [
    session.start.securities.some(({ roundLot }) => roundLot) && {
      clause: "lot.size",
      meaning: "the round lot were 100",
      session: asIf(100),
    },
    follows && aboutLots && { clause: "lot.protected", meaning: "one share were a round lot", session: asIf(1) },
  ].filter((each) => each !== false);
}

export const lotChecks: FamilyChecks = {
  family: lot,
  properties: LOT,
  precedence: 20,
  scenarios: LOT_SCENARIOS,
  faults: LOT_FAULTS,
  variants: LOT_VARIANTS,
  generating: {
    // The listing market sets the lot twice a year, so it is drawn with no regard to the price.
    security({ random, hints }) {
      const roundLot = random.pick(hints.lots ?? [100, 100, 100, 40, 40, 10, 1]);
      return roundLot === 100 ? {} : { roundLot };
    },
    suits: ({ roundLot = 100 }, { lots }) => !lots || lots.includes(roundLot),
  },
  shrinking: {
    *plainerSecurities(session) {
      const size = session.start.securities[0]?.roundLot;
      if (!size) return;
      const inHundreds = (shares: number) =>
        Math.floor(shares / size) * 100 + (shares % size === size - 1 && size > 2 ? 99 : shares % size);
      yield mapSizes(withoutFact(session, "roundLot"), inHundreds);
    },
  },
  blaming: { specificity: 35, misreadings },
};
