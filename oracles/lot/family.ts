import type { Family } from "../family.js";
import { LOT } from "./rules.js";

/** Round lots of other sizes than 100. They show through the pegs that follow a protected quotation. */
export const lot: Family = {
  name: "lot",
  layer: 90,
  filing: "edga-2025",
  brings: ["nms", "peg"],
  amendments: () => [LOT],
};
