import { edge } from "../../oracles/edge/family.js";
import type { Terms } from "../../oracles/market/events.js";
import { lastEvent } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { EDGE_FAULTS } from "./faults.js";
import { EDGE_GENERATING } from "./generating.js";
import { GAUGES } from "./questions.js";
import { EDGE_SCENARIOS } from "./scenarios.js";
import { EDGE_VARIANTS } from "./variants.js";

const classOf = (terms?: Terms) => `${terms?.kind ?? "limit"} ${Boolean(terms?.discretion)}`;

export const edgeChecks: FamilyChecks = {
  family: edge,
  gauges: GAUGES,
  scenarios: EDGE_SCENARIOS,
  faults: EDGE_FAULTS,
  variants: EDGE_VARIANTS,
  generating: EDGE_GENERATING,
  blaming: {
    bars: ["edge.collar", "edge.half-tick"],
    requeues: ({ clause }) => clause === "edge.stop",
    ranks: (first, second) => (classOf(first) === classOf(second) ? undefined : "edge.priority"),
    suspects(trial, inTrades) {
      const event = lastEvent(trial);
      return inTrades && event.type === "order" && event.kind === "market" ? [["edge.collar", 5.5]] : [];
    },
  },
};
