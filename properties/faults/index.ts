import { MATCHING_FAULTS } from "./book-matching.js";
import { ORDER_FAULTS } from "./book-orders.js";
import { EDGE_FAULTS } from "./edge.js";
import { ENGINE_FAULTS } from "./engine.js";
import type { Fault } from "./fault.js";
import { LOT_FAULTS } from "./lot.js";
import { MDO_FAULTS } from "./mdo.js";
import { MIN_QTY_FAULTS } from "./minqty.js";
import { MM_PEG_FAULTS } from "./mmpeg.js";
import { NMS_FAULTS } from "./nms.js";
import { PEG_FAULTS } from "./peg.js";
import { PILOT_FAULTS } from "./pilot.js";
import { QDP_FAULTS } from "./qdp.js";
import { QUOTING_FAULTS } from "./quoting.js";
import { REGISTRATION_FAULTS } from "./registration.js";
import { REPLACE_FAULTS } from "./replace.js";

/** At least one for every testable clause. */
export const FAULTS: readonly Fault[] = [
  ...MATCHING_FAULTS,
  ...ORDER_FAULTS,
  ...NMS_FAULTS,
  ...EDGE_FAULTS,
  ...PEG_FAULTS,
  ...MM_PEG_FAULTS,
  ...MDO_FAULTS,
  ...QDP_FAULTS,
  ...LOT_FAULTS,
  ...QUOTING_FAULTS,
  ...REGISTRATION_FAULTS,
  ...PILOT_FAULTS,
  ...MIN_QTY_FAULTS,
  ...REPLACE_FAULTS,
  ...ENGINE_FAULTS,
];
