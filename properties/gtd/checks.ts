import { gtd } from "../../oracles/gtd/family.js";
import { HOUR } from "../../oracles/market/time.js";
import { hasOrder } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { mapFields, tenOClockPlus, valuesIn } from "../shrink/edits.js";
import type { Pass } from "../shrink/removals.js";
import { watchExpiries } from "./expiries.js";
import { GTD_FAULTS } from "./faults.js";
import { GTD_GENERATING } from "./generating.js";
import { EXPIRY } from "./properties.js";
import { GTD_DEMONSTRATIONS } from "./questions.js";
import { GTD_SCENARIOS } from "./scenarios.js";
import { GTD_VARIANTS } from "./variants.js";

const INSTANTS = ["time", "expireTime"];
const SECONDS_APART = 5;

/** Puts each expiry out of the way. Failing that, it spaces all times evenly from 10:00, in the order that they had. */
const plainerTimes: Pass = function* (session) {
  if (valuesIn(session, ["expireTime"]).length === 0) return;
  yield mapFields(session, ["expireTime"], () => 15 * HOUR);
  const instants = [...new Set(valuesIn(session, INSTANTS))].sort((a, b) => a - b);
  const last = session.events.at(-1)?.time ?? 0;
  if (valuesIn(session, ["expireTime"]).some((time) => time <= last))
    yield mapFields(session, INSTANTS, (time) => tenOClockPlus(instants.indexOf(time) * SECONDS_APART));
};

export const gtdChecks: FamilyChecks = {
  family: gtd,
  properties: EXPIRY,
  precedence: 5,
  scenarios: GTD_SCENARIOS,
  faults: GTD_FAULTS,
  variants: GTD_VARIANTS,
  demonstrations: GTD_DEMONSTRATIONS,
  generating: GTD_GENERATING,
  observing: {
    isUnusual: ({ tif, expireTime }) => (tif === "gtd") !== (expireTime !== undefined),
    watch: watchExpiries,
  },
  shrinking: { passes: () => [plainerTimes] },
  blaming: { needed: (session) => (hasOrder(session, ({ tif }) => tif === "gtd") ? [["gtd.expire", 8]] : []) },
};
