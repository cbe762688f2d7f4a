import { hasFamily } from "../../oracles/family.js";
import { opposite } from "../../oracles/market/events.js";
import { atOrAbove } from "../../oracles/market/mirror.js";
import type { Generating } from "../family.js";
import { requestIn } from "../generators/requests.js";
import type { Script, SomeTerms } from "../generators/script.js";

/** A user's rulebook may have an instruction of its own that is named `aon`, and its engine knows nothing of this one. */
const isOffered = (script: Script): boolean => hasFamily(script.scope.rulebook, "aon") && script.can("aon");

const KINDS: readonly SomeTerms["kind"][] = [undefined, "market", "primary-peg", "market-peg", "midpoint-peg"];

export const AON_GENERATING: Generating = {
  malformed: ["aon.whole"],

  addTerms(terms, { script, uses }) {
    const { kind, maxFloor, minQty, qty = 0 } = terms;
    if (!KINDS.includes(kind) || maxFloor !== undefined || minQty !== undefined || !uses("aon", 30)) return;
    terms.allOrNone = true;
    if (qty === 1) terms.qty = script.random.between(2, 4);
    delete terms.discretion;
  },

  defects({ script }) {
    const { random, lot } = script;
    if (!isOffered(script)) return [];
    const ways: SomeTerms[] = [{ maxFloor: lot }, { hidden: true, minQty: lot }, { kind: "mdo" }];
    return [{ allOrNone: true, qty: 3 * lot, ...random.pick(ways) }];
  },

  changes({ terms }, script) {
    const change = { allOrNone: !terms.allOrNone };
    return isOffered(script) ? { own: [terms.allOrNone && change], any: [change] } : {};
  },

  isUnsettled(event, exchange) {
    const request = requestIn(event, exchange);
    if (!request?.terms.allOrNone) return false;
    const { terms, side, market } = request;
    const { settings, rulebook } = exchange.venue;
    // Whether it is a market maker's quotation, and whether a minimum that is ignored still gets it rejected.
    if (terms.obligation || terms.kind === "mm-peg") return true;
    if (terms.minQty !== undefined && settings.minQtyMisuse === "ignore") return true;
    // Whether a Post Only order "would take" when it could not fill.
    if (!terms.postOnly || !rulebook.clauses.has("book.post-only")) return false;
    const best = market.book[opposite(side)].best;
    const meetsBook = best !== undefined && terms.price !== undefined && atOrAbove(side, terms.price, best);
    return meetsBook || terms.stopPrice !== undefined;
  },
};
