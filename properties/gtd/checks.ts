import { gtd } from "../../oracles/gtd/family.js";
import type { FamilyChecks } from "../family.js";

export const gtdChecks: FamilyChecks = { family: gtd };
