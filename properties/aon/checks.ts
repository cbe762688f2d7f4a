import { aon } from "../../oracles/aon/family.js";
import type { FamilyChecks } from "../family.js";

export const aonChecks: FamilyChecks = { family: aon };
