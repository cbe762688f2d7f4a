import { BASE_VARIANTS } from "./variants/base.js";
import { MARKET_MAKER_VARIANTS } from "./variants/market-makers.js";
import { ORDER_TYPE_VARIANTS } from "./variants/order-types.js";
import type { HonestVariant } from "./variants/variant.js";

/**
 * Engines that keep to the filed text, and differ from the reference in one assumption, published detail or reading
 * each. None may get a filed finding. Run one as `extend(rulebook, amendment)` in any of its rulebooks.
 */
export const HONEST_VARIANTS: readonly HonestVariant[] = [
  ...BASE_VARIANTS,
  ...MARKET_MAKER_VARIANTS,
  ...ORDER_TYPE_VARIANTS,
];
