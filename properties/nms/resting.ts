import type { Script, SomeTerms } from "../generators/script.js";

/** The terms of an order that may be left resting where a price limit can reach it, or else any of `more`. */
export const anyResting = (s: Script, ...more: SomeTerms[]): SomeTerms =>
  s.random.pick<SomeTerms>([
    {},
    {},
    { slide: "multiple" },
    { slide: "multiple" },
    { slide: "cancel" },
    { hidden: true },
    { hidden: true, slide: s.random.pick(["multiple", "cancel"]) },
    { iso: true },
    ...more,
    { postOnly: true, slide: s.random.pick([undefined, "multiple"]) },
    { maxFloor: s.lot, qty: 3 * s.lot },
    { hidden: true, minQty: s.lot, qty: 2 * s.lot },
  ]);
