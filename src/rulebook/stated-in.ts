import type { Parameters } from "../../oracles/parameters.js";
import type { Rulebook } from "../../oracles/rulebook.js";

const ON_THE_TICK = ["nms.tick", "book.maker-price", "edge.half-tick", "mdo.", "qdp.", "mmpeg.price", "lot."];
const BANDS = ["quoting.", "mmpeg.", "pilot.mm-peg-rounding"];

/** The clauses, or families, whose text or properties state each figure. The one that sets it comes first. */
const STATED_IN: Readonly<Record<keyof Parameters, readonly string[]>> = {
  maxQty: ["book.valid"],
  tick: ON_THE_TICK,
  subDollarTick: ON_THE_TICK,
  collarAmount: ["edge.collar", "pilot.collar"],
  collarPercent: ["edge.collar", "pilot.collar"],
  qdpDurationNs: ["qdp.duration", "qdp.trigger", "qdp.cancel", "qdp.ranked-only", "mdo.discretion"],
  pilotFrom: ["pilot."],
  pilotTo: ["pilot."],
  pilotTick: ["pilot.", "mmpeg.price"],
  retailTick: ["pilot.retail"],
  blockShares: ["pilot.trade-at"],
  blockValue: ["pilot.trade-at"],
  tier1: BANDS,
  tier1Wide: BANDS,
  tier2: BANDS,
  tier2SubDollar: BANDS,
  triggerLess: BANDS,
  triggerOutOfEffect: BANDS,
  triggerAbsent: BANDS,
};

/** The clauses in force that a change to a parameter amends. */
export const clausesStating = (parameter: string, { clauses }: Rulebook): string[] =>
  STATED_IN[parameter as keyof Parameters].flatMap((start) => [...clauses.keys()].filter((id) => id.startsWith(start)));
