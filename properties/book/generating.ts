import type { Generating } from "../family.js";
import type { SomeTerms } from "../generators/script.js";
import { BOOK_UNSETTLED } from "./unsettled.js";

const MOST_SLICES = 700;

export const BOOK_GENERATING: Generating = {
  malformed: ["book.valid", "book.post-only", "book.reserve"],

  addTerms(terms, { script: { random, lot }, uses }) {
    terms.tif = uses("ioc", 18) ? "ioc" : uses("fok", 14) ? "fok" : undefined;
    if (terms.kind !== undefined || (terms.tif !== undefined && random.percent(90))) return;
    if (uses("hidden", 35)) {
      terms.hidden = true;
    } else if (uses("reserve", 30)) {
      terms.maxFloor = lot * random.pick([1, 1, 2]);
      terms.qty = Math.min(999_999, (terms.qty as number) + lot * random.between(1, 3));
      // A large order shows more, since an engine may report each slice as a trade.
      terms.maxFloor *= Math.ceil(terms.qty / terms.maxFloor / MOST_SLICES);
    }
    if (terms.tif === undefined && uses("post-only", 30)) terms.postOnly = true;
  },

  defects: ({ script: { random, lot }, tick }) => [
    { qty: random.pick([0, -1, 1_000_000, 999_999, 2 ** 31]) },
    { price: random.pick([0, -tick, undefined]) },
    { kind: "market" },
    {
      postOnly: true,
      ...random.pick<SomeTerms>([{ tif: "ioc" }, { tif: "fok" }, { routable: true }, { discretion: tick }]),
    },
    { postOnly: true, kind: random.pick(["market", "primary-peg", "midpoint-peg"]), price: undefined },
    { qty: 3 * lot, maxFloor: random.pick([lot + 1, Math.ceil(lot / 2), 100, 0]) },
    { qty: 3 * lot, maxFloor: lot, ...random.pick<SomeTerms>([{ hidden: true }, { kind: "primary-peg" }]) },
  ],

  changes({ terms, side, hidden }, script) {
    const { random, lot } = script;
    const maxFloor = { maxFloor: lot * random.between(1, 3) };
    return {
      own: [terms.maxFloor !== undefined && maxFloor],
      any: [
        maxFloor,
        { side: random.pick(["sell", "sell-short", "sell-short-exempt"]) },
        { side: side === "buy" ? "sell" : random.pick(["buy", "sell-short"]) },
        { kind: "market" },
        { kind: random.pick(["limit", "primary-peg", "midpoint-peg"]) },
        script.can("hidden") ? { hidden: random.percent(80) !== hidden } : {},
        script.can("post-only") ? { postOnly: !terms.postOnly } : {},
        { tif: random.pick(["day", "ioc"]) },
      ],
    };
  },

  ...BOOK_UNSETTLED,
};
