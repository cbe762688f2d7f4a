import type { Defined } from "./definitions.js";

type BuiltIn = Extract<Defined[keyof Defined], { readonly features: unknown }>["features"][number];

/** What an engine may declare beyond day limit orders and cancels: a family's feature, or a user's instruction. */
export type Feature = BuiltIn | (string & {});
