import { MATCHING_FAULTS } from "../book/matching-faults.js";
import { ORDER_FAULTS } from "../book/order-faults.js";
import { EDGE_FAULTS } from "../edge/faults.js";
import { ENGINE_FAULTS } from "../engine/faults.js";
import { LOT_FAULTS } from "../lot/faults.js";
import { MDO_FAULTS } from "../mdo/faults.js";
import { MIN_QTY_FAULTS } from "../minqty/faults.js";
import { MM_PEG_FAULTS } from "../mmpeg/faults.js";
import { NMS_FAULTS } from "../nms/faults.js";
import { PEG_FAULTS } from "../peg/faults.js";
import { PILOT_FAULTS } from "../pilot/faults.js";
import { QDP_FAULTS } from "../qdp/faults.js";
import { QUOTING_FAULTS } from "../quoting/faults.js";
import { REGISTRATION_FAULTS } from "../registration/faults.js";
import { REPLACE_FAULTS } from "../replace/faults.js";
import type { PlantedFault } from "./fault.js";

/** At least one for every testable clause. */
export const FAULTS: readonly PlantedFault[] = [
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
