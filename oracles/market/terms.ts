import type { Terms } from "./events.js";
import type { Feature } from "./features.js";

type Defaulted =
  | "kind"
  | "tif"
  | "postOnly"
  | "slide"
  | "iso"
  | "routable"
  | "discretion"
  | "qdp"
  | "minQtyMode"
  | "retailProgram"
  | "obligation";

/** An order's terms with the fixed defaults filled in. Those of `hidden` and `offset` depend on the other terms. */
export type FullTerms = Terms & Required<Pick<Terms, Defaulted>>;

/** Always the same fields in the same order, which keeps the matching loops fast. */
export function withDefaults(terms: Terms): FullTerms {
  return {
    symbol: terms.symbol,
    side: terms.side,
    qty: terms.qty,
    firm: terms.firm,
    kind: terms.kind ?? "limit",
    price: terms.price,
    tif: terms.tif ?? "day",
    hidden: terms.hidden,
    maxFloor: terms.maxFloor,
    postOnly: terms.postOnly ?? false,
    slide: terms.slide ?? "once",
    iso: terms.iso ?? false,
    routable: terms.routable ?? false,
    discretion: terms.discretion ?? 0,
    offset: terms.offset,
    midpoint: terms.midpoint,
    qdp: terms.qdp ?? false,
    minQty: terms.minQty,
    minQtyMode: terms.minQtyMode ?? "aggregate",
    stopPrice: terms.stopPrice,
    retailProgram: terms.retailProgram ?? false,
    obligation: terms.obligation ?? false,
    instructions: terms.instructions,
  };
}

/** The features that some terms call for. A default value is not a term. */
export function featuresOf(terms: Partial<Terms>): Feature[] {
  const features: Feature[] = terms.instructions ? Object.keys(terms.instructions) : [];
  if (terms.kind !== undefined && terms.kind !== "limit") features.push(terms.kind);
  if (terms.tif !== undefined && terms.tif !== "day") features.push(terms.tif);
  if (terms.hidden) features.push("hidden");
  if (terms.maxFloor !== undefined) features.push("reserve");
  if (terms.postOnly) features.push("post-only");
  if (terms.slide === "multiple") features.push("sliding");
  if (terms.iso) features.push("iso");
  if (terms.routable) features.push("routing");
  if (terms.discretion) features.push("discretion");
  if (terms.qdp) features.push("qdp");
  if (terms.minQty !== undefined || terms.minQtyMode === "each") features.push("min-qty");
  if (terms.stopPrice !== undefined) features.push("stop");
  if (terms.retailProgram) features.push("retail-program");
  if (terms.obligation) features.push("quoting");
  return features;
}
