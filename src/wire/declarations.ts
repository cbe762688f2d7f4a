import { z } from "zod";
import type { Declarations } from "./hello.js";
import { helloSchema, settingsSchema } from "./schemas.js";

const { maxPrice, version, features } = helloSchema.shape;

/** The config key `declare`. */
export const declarationsSchema = helloSchema
  .extend({
    protocol: z.literal(1),
    version: version.unwrap(),
    features: features.unwrap(),
    settings: settingsSchema,
    maxPrice: maxPrice.unwrap().refine((price) => price > 0, "must be above zero"),
  })
  .partial()
  .transform(({ protocol: _, ...declarations }): Declarations => declarations);

/** Each field takes the place of the one before, except that settings are replaced one by one. */
export function overlaid<Base extends Declarations>(base: Base, declarations: Declarations = {}): Base {
  const given = Object.entries(declarations).filter(([, value]) => value !== undefined);
  const settings = declarations.settings && { settings: { ...base.settings, ...declarations.settings } };
  return { ...base, ...Object.fromEntries(given), ...settings };
}
