import type { All, ValueOf } from "./definitions.js";

/** Where venues differ, or the filed text allows two readings. Amounts are decimal strings. */
export type Settings = { readonly [Name in keyof All<"settings">]: ValueOf<All<"settings">[Name], never> };
