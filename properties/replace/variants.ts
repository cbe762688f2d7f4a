import { withRules } from "../faults/planting.js";
import { chieflyIn, having, variant } from "../faults/variant.js";

const NMS = having("nms.slide");

export const REPLACE_VARIANTS = [
  ...chieflyIn("edgx-2017", [
    variant(
      "short-exempt-is-not-a-sell-mark",
      NMS,
      withRules((inherited) => ({
        mayChange: (term, order, request, market) =>
          !(term === "side" && [order.terms.side, request.side].includes("sell-short-exempt")) &&
          inherited.mayChange(term, order, request, market),
      })),
    ),
  ]),
];
