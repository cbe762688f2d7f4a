import { BOOK_VARIANTS } from "../book/variants.js";
import { EDGE_VARIANTS } from "../edge/variants.js";
import { LOT_VARIANTS } from "../lot/variants.js";
import { MDO_VARIANTS } from "../mdo/variants.js";
import { MIN_QTY_VARIANTS } from "../minqty/variants.js";
import { MM_PEG_VARIANTS } from "../mmpeg/variants.js";
import { NMS_VARIANTS } from "../nms/variants.js";
import { PEG_VARIANTS } from "../peg/variants.js";
import { PILOT_VARIANTS } from "../pilot/variants.js";
import { QDP_VARIANTS } from "../qdp/variants.js";
import { QUOTING_VARIANTS } from "../quoting/variants.js";
import { REPLACE_VARIANTS } from "../replace/variants.js";
import type { HonestVariant } from "./variant.js";

/**
 * Engines that keep to the filed text, and differ from the reference in one assumption, published detail or reading
 * each. None may get a filed finding. Run one as `planted(rulebook, [variant])` in any of its rulebooks.
 */
export const HONEST_VARIANTS: readonly HonestVariant[] = [
  ...BOOK_VARIANTS,
  ...NMS_VARIANTS,
  ...EDGE_VARIANTS,
  ...PEG_VARIANTS,
  ...MM_PEG_VARIANTS,
  ...QUOTING_VARIANTS,
  ...MDO_VARIANTS,
  ...QDP_VARIANTS,
  ...LOT_VARIANTS,
  ...PILOT_VARIANTS,
  ...MIN_QTY_VARIANTS,
  ...REPLACE_VARIANTS,
];
