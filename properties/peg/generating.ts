import { plus } from "../../oracles/market/mirror.js";
import type { Generating } from "../family.js";
import type { SomeTerms } from "../generators/script.js";
import { anyQuote } from "../nms/generating.js";

export const PEG_GENERATING: Generating = {
  addTerms(terms, { script, side, uses }) {
    const { random } = script;
    const { kind } = terms;
    if (kind === "supplemental-peg") terms.tif = undefined;
    if (kind === "midpoint-peg" && random.percent(35)) terms.midpoint = random.pick(["no-lock", "alternate"]);
    if (kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return;
    if (kind !== "market-peg" && uses("hidden", 35)) terms.hidden = true;
    if (random.percent(45)) terms.offset = plus(side, 0, random.pick([-2, -1, -1, 0, 1, 3]) * script.tick());
  },

  access: (order, script) =>
    order?.terms.kind === "supplemental-peg" && script.can("routing") ? { routable: true } : undefined,

  // On a plain book, nothing else sends the quotes that pegs follow.
  moves: (script) => [[script.has("nms.tick") ? 0 : 14, () => anyQuote(script)]],

  defects: ({ script: { random, market }, side, price, tick, offStep }) => [
    { kind: "primary-peg", price: undefined, offset: plus(side, 0, random.pick([tick, -tick - offStep])) },
    { kind: "primary-peg", price: undefined, offset: -(market.nbbo[side] ?? price) },
    {
      kind: "midpoint-peg",
      ...random.pick<SomeTerms>([{ routable: true }, { stopPrice: price }, { hidden: false }, { offset: tick }]),
    },
    random.pick<SomeTerms>([
      { offset: tick },
      { midpoint: "no-lock" },
      { qdp: true },
      { kind: "supplemental-peg", tif: "ioc" },
      { kind: "mdo" },
    ]),
  ],

  changes: ({ terms: { offset }, side }, script) => ({
    own: [offset !== undefined && { offset: plus(side, offset, -script.tick()) }],
  }),

  // The alternate peg is one tick inside the quote, which means nothing on a book with no tick.
  isUnsettled: (event, { venue: { rulebook } }) =>
    event.type === "order" &&
    event.midpoint === "alternate" &&
    rulebook.clauses.has("peg.midpoint") &&
    !rulebook.clauses.has("nms.tick"),
};
