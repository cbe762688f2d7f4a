import { stop } from "../../oracles/stop/family.js";
import type { FamilyChecks } from "../family.js";

export const stopChecks: FamilyChecks = { family: stop };
