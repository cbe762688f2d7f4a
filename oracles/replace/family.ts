import type { Family } from "../family.js";
import { REPLACE } from "./rules.js";

/** The terms that EDGX lets a replace change. */
export const replace: Family = {
  name: "replace",
  layer: 120,
  filing: "edgx-2017",
  amendments: () => [REPLACE],
};
