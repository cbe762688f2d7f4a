/** What an engine may declare beyond day limit orders and cancels. */
export const FEATURES = [
  "market",
  "ioc",
  "fok",
  "replace",
  "replace-terms",
  "post-only",
  "hidden",
  "reserve",
  "stop",
  "iso",
  "routing",
  "sliding",
  "discretion",
  "primary-peg",
  "market-peg",
  "midpoint-peg",
  "supplemental-peg",
  "mm-peg",
  "mdo",
  "qdp",
  "min-qty",
  "retail-program",
  "halts",
  "quoting",
  "registration",
  "settings",
  "validation",
  "book",
] as const;

/** One of `FEATURES`, or the name of an instruction that a user's rulebook adds. */
export type Feature = (typeof FEATURES)[number] | (string & {});
