import { mmpeg } from "../../oracles/mmpeg/family.js";
import { lastEvent, type Trial } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { sparingPilotEdges } from "../pilot/dates.js";
import { orPercentages } from "../quoting/blame.js";
import { MM_PEG_FAULTS } from "./faults.js";
import { MARKET_MAKER_PEG } from "./properties.js";
import { GAUGES } from "./questions.js";
import { MM_PEG_SCENARIOS } from "./scenarios.js";
import { MM_PEG_VARIANTS } from "./variants.js";

/** Whether the failure is in a Market Maker Peg's first price, or could be: with no book, that shows only later. */
const placesPeg = (trial: Trial) => {
  const event = lastEvent(trial);
  return (event.type === "order" && event.kind === "mm-peg") || !trial.answers.at(-1)?.book;
};

export const mmpegChecks: FamilyChecks = {
  family: mmpeg,
  gauges: GAUGES,
  properties: MARKET_MAKER_PEG.map(sparingPilotEdges),
  precedence: 30,
  scenarios: MM_PEG_SCENARIOS,
  faults: MM_PEG_FAULTS,
  variants: MM_PEG_VARIANTS,
  generating: {
    addTerms(terms, { script: { random, firms } }) {
      if (terms.kind !== "mm-peg") return;
      terms.tif = undefined;
      terms.firm = random.percent(90) ? firms[0] : firms[1];
    },
    access: (order, script) => (order?.terms.kind === "mm-peg" && script.can("iso") ? { iso: true } : undefined),
  },
  shrinking: { standIn: ({ kind }) => (kind === "mm-peg" ? { obligation: true } : undefined) },
  blaming: {
    refine(clause, trial, rulebook, named) {
      if (clause !== "mmpeg.price") return undefined;
      return named || placesPeg(trial) ? orPercentages(clause, trial, rulebook) : "mmpeg.reprice";
    },
  },
};
