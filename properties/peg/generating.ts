import type { Note } from "../../oracles/engine/venue.js";
import { plus } from "../../oracles/market/mirror.js";
import type { Generating } from "../family.js";
import type { SomeTerms } from "../generators/script.js";
import { anyQuote } from "../nms/generating.js";

/** Offsets, in ticks. */
const ON_TICK = [-2, -1, -1, 0, 1, 3];
const OFF_TICK = [-1.5, -0.9, -0.1, 0.5, 1.9];

export const PEG_GENERATING: Generating = {
  addTerms(terms, { script, side, uses }) {
    const { random } = script;
    const { kind } = terms;
    if (kind === "supplemental-peg") terms.tif = undefined;
    if (kind === "midpoint-peg" && random.percent(35)) terms.midpoint = random.pick(["no-lock", "alternate"]);
    if (kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return;
    if (kind !== "market-peg" && uses("hidden", 35)) terms.hidden = true;
    if (!random.percent(45)) return;
    const isRounded = script.exchange.venue.settings.offsetOffTick === "round" && random.percent(40);
    terms.offset = plus(side, 0, Math.round(random.pick(isRounded ? OFF_TICK : ON_TICK) * script.tick()));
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

  isUnsettled(event, { venue: { rulebook, settings } }) {
    // An engine that rounds offsets need not be able to hold one with more decimals than any price has.
    if (settings.offsetOffTick === "round" && "offset" in event && rulebook.clauses.has("nms.tick"))
      return (event.offset ?? 0) % rulebook.parameters.subDollarTick !== 0;
    if (!rulebook.clauses.has("peg.midpoint") || rulebook.clauses.has("nms.tick")) return false;
    // A plain book whose pegs follow its own prices has no use for quotes.
    if (event.type === "quote") return settings.pegReference === "own";
    // The alternate peg is one tick inside the quote, which means nothing on a book with no tick.
    return event.type === "order" && event.midpoint === "alternate";
  },

  mayLeaveTick: ({ venue: { rulebook, settings } }) =>
    settings.midpointOffTick === "exact" && rulebook.declaredTick !== undefined,

  // A replace that leaves its peg with no price may be rejected, or may cancel the order.
  unsettledOutcome(event, { venue }) {
    const order = event.type === "replace" ? venue.orders.get(event.id) : undefined;
    if (!order?.pegged) return undefined;
    const { clause, entryClause } = venue.rulebook.vocabulary.kinds.get(order.terms.kind) ?? {};
    const isUnpriced = (note: Note) =>
      !note.latent &&
      note.orders.length === 1 &&
      note.orders[0] === order.id &&
      [clause, entryClause].includes(note.clause);
    return ({ notes }) => notes.some(isUnpriced);
  },
};
