import { luld } from "../../oracles/luld/family.js";
import { above } from "../../oracles/market/mirror.js";
import type { Trial } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { mapEvents } from "../shrink/edits.js";
import type { Pass } from "../shrink/removals.js";
import { LULD_FAULTS } from "./faults.js";
import { LULD_GENERATING } from "./generating.js";
import { watchBands } from "./observing.js";
import { PRICE_BANDS } from "./properties.js";
import { LULD_DEMONSTRATIONS } from "./questions.js";
import { LULD_SCENARIOS } from "./scenarios.js";
import { LULD_VARIANTS } from "./variants.js";

/** Leaves out the lower band throughout, or the upper. */
const oneBand: Pass = function* (session) {
  for (const band of ["lower", "upper"] as const) {
    if (!session.events.some((event) => event.type === "bands" && event[band] !== null)) continue;
    yield mapEvents(session, (event) => (event.type === "bands" ? { ...event, [band]: null } : event));
  }
};

/** Whether the engine's last book displays an order past its band. */
function showsPastBand({ session, answers }: Trial): boolean {
  return (answers.at(-1)?.book ?? []).some(({ symbol, side, displayPrice }) => {
    const bands = session.events.findLast((event) => event.type === "bands" && event.symbol === symbol);
    const band = bands?.type === "bands" ? bands[side === "buy" ? "upper" : "lower"] : null;
    return band !== null && displayPrice !== null && above(side, displayPrice, band);
  });
}

export const luldChecks: FamilyChecks = {
  family: luld,
  properties: PRICE_BANDS,
  precedence: 5,
  scenarios: LULD_SCENARIOS,
  faults: LULD_FAULTS,
  variants: LULD_VARIANTS,
  demonstrations: LULD_DEMONSTRATIONS,
  generating: LULD_GENERATING,
  observing: { watch: watchBands },
  shrinking: { passes: () => [oneBand] },
  blaming: {
    specificity: 140,
    requeues: ({ clause, latent }) => latent && clause === "luld.reprice",
    needed: ({ events }) => (events.some(({ type }) => type === "bands") ? [["luld.reprice", 9]] : []),
    refine(clause, trial) {
      if (clause !== "luld.reprice" && clause !== "luld.display") return undefined;
      return showsPastBand(trial) ? "luld.display" : "luld.reprice";
    },
  },
};
