import type { Market } from "../../oracles/engine/market.js";
import type { Order, Pairing } from "../../oracles/engine/order.js";
import type { Removal } from "../../oracles/engine/sweep.js";
import type { StpMode } from "../../oracles/stp/family.js";
import { isSelfTrade } from "../../oracles/stp/rules.js";
import { withRules } from "../faults/planting.js";

/** Where the family's planted faults and honest variants run. */
export const PLAIN = "price-time+stp";
export const NATIONAL = "edga-2025+minqty+stp";

/** A self-trade in every honest design. A plant that waives another rule for a looser test could let that rule be broken. */
export const isPlainSelfTrade = (pairing: Pairing): boolean =>
  isSelfTrade(pairing) && pairing.taker.terms.stpGroup === pairing.maker.terms.stpGroup;

/** Lets some self-trades through. */
export const overlooks = (when: (pairing: Pairing, market: Market) => boolean) =>
  withRules((inherited) => ({
    prevent: (pairing, market) => (when(pairing, market) ? undefined : inherited.prevent(pairing, market)),
  }));

/** Changes the shares that the taker and the maker lose under one value. Undefined leaves them as they are. */
export const losing = (mode: StpMode, shares: (taker: Order, maker: Order) => [number, number] | undefined) =>
  withRules((inherited) => ({
    prevent(pairing, market) {
      const { taker, maker } = pairing;
      const lost = isSelfTrade(pairing) && taker.terms.stp === mode ? shares(taker, maker) : undefined;
      if (!lost) return inherited.prevent(pairing, market);
      const removals = [taker, maker].map((order, side) => ({ order, qty: lost[side], clause: `stp.${mode}` }));
      return (removals as Removal[]).filter(({ qty }) => qty > 0);
    },
  }));

/** Does something more to each maker that a decrement has left on the book, once the taker is done. */
export const afterDecrement = (act: (maker: Order, lost: number, shown: number, market: Market) => void) =>
  withRules((inherited) => {
    let pending: { maker: Order; open: number; shown: number }[] = [];
    const flush = (market: Market) => {
      for (const { maker, open, shown } of pending)
        if (maker.state === "resting" && maker.open < open) act(maker, open - maker.open, shown, market);
      pending = [];
    };
    return {
      prevent(pairing, market) {
        const { maker } = pairing;
        if (isSelfTrade(pairing)) pending.push({ maker, open: maker.open, shown: maker.shown });
        return inherited.prevent(pairing, market);
      },
      settle(market) {
        flush(market);
        inherited.settle(market);
        pending = [];
      },
    };
  });
