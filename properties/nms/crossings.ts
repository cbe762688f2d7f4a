import { AON_SCENARIOS } from "../aon/scenarios.js";
import { EDGE_SCENARIOS } from "../edge/scenarios.js";
import type { Script } from "../generators/script.js";
import { GTD_SCENARIOS } from "../gtd/scenarios.js";
import { MDO_SCENARIOS } from "../mdo/scenarios.js";
import { MIN_QTY_SCENARIOS } from "../minqty/scenarios.js";
import { MM_PEG_SCENARIOS } from "../mmpeg/scenarios.js";
import { PEG_SCENARIOS } from "../peg/scenarios.js";
import { QDP_SCENARIOS } from "../qdp/scenarios.js";
import { STOP_SCENARIOS } from "../stop/scenarios.js";
import { STP_SCENARIOS } from "../stp/scenarios.js";
import { NMS_SCENARIOS } from "./scenarios.js";

const ORDER_TYPES = [
  NMS_SCENARIOS,
  EDGE_SCENARIOS,
  PEG_SCENARIOS,
  MDO_SCENARIOS,
  QDP_SCENARIOS,
  MIN_QTY_SCENARIOS,
  MM_PEG_SCENARIOS,
  STP_SCENARIOS,
  STOP_SCENARIOS,
  GTD_SCENARIOS,
  AON_SCENARIOS,
];

/** Plays a scenario of one of the order types in force, so that it meets whatever state the market has been put in. */
export function playAnyOrderType(script: Script): void {
  const inForce = ORDER_TYPES.map((list) => list.filter(({ aims }) => aims.some((clause) => script.has(clause))));
  script.random.pick(script.random.pick(inForce.filter((list) => list.length > 0))).play(script);
}
