/** The settings that choose among a few values. The first of each is the default. */
export const CHOICES = {
  replacePriority: ["keep-on-decrease", "always-lose"],
  postOnlyReplace: ["cancel", "reject"],
  fixedTerms: ["reject", "ignore"],
  minQtyMisuse: ["reject", "ignore"],
  qdpCancel: ["refresh", "none", "enable"],
  tierPrice: ["reference", "previous-close"],
  earlyClose: ["clock", "relative"],
} as const;

/** Where venues differ, or the filed text allows two readings. Amounts are decimal strings. */
export type Settings = { readonly [Name in keyof typeof CHOICES]: (typeof CHOICES)[Name][number] } & {
  readonly takeFee: string;
  readonly makeRebate: string;
  readonly mmPegInnerPoints: string;
};

export const DEFAULT_SETTINGS: Settings = {
  replacePriority: "keep-on-decrease",
  postOnlyReplace: "cancel",
  fixedTerms: "reject",
  minQtyMisuse: "reject",
  qdpCancel: "refresh",
  tierPrice: "reference",
  earlyClose: "clock",
  takeFee: "0.0030",
  makeRebate: "0.0020",
  mmPegInnerPoints: "4",
};
