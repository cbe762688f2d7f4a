import { CHECKS } from "../checks.js";
import { ENGINE_FAULTS } from "../engine/faults.js";
import type { PlantedFault } from "./fault.js";

/** At least one for every testable clause. */
export const FAULTS: readonly PlantedFault[] = [...CHECKS.flatMap(({ faults = [] }) => faults), ...ENGINE_FAULTS];
