import { CHECKS } from "../checks.js";
import type { HonestVariant } from "./variant.js";

/**
 * Engines that keep to the filed text, and differ from the reference in one assumption, published detail or reading
 * each. None may get a filed finding. Run one as `planted(rulebook, [variant])` in any of its rulebooks.
 */
export const HONEST_VARIANTS: readonly HonestVariant[] = CHECKS.flatMap(({ variants = [] }) => variants);
