import type { Fault } from "./fault.js";
import { PILOT_FAULTS } from "./pilot.js";
import { QDP_FAULTS } from "./qdp.js";

export const FAULTS: readonly Fault[] = [...PILOT_FAULTS, ...QDP_FAULTS];
