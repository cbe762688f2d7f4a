import { followedBy } from "../nms/quotes.js";
import type { Amendment } from "../rulebook.js";
import { LOT_CLAUSES } from "./clauses.js";

export const LOT: Amendment = {
  clauses: LOT_CLAUSES,
  rules: (inherited) => ({
    // lot.size
    roundLot: (security) => security.roundLot ?? inherited.roundLot(security),

    // The NBB shows only through the pegs that follow it, so they carry the evidence of what set it.
    follow: (order, market) => {
      const { stamp, side } = order;
      inherited.follow(order, market);
      const quote = followedBy(order, market)[side];
      if (!order.pegged || order.stamp === stamp || quote === null || quote === market.away[side]) return;
      market.placed("lot.protected", order);
      if (!market.book[side].shows(inherited.roundLot(market.security), quote, order)) market.placed("lot.size", order);
    },
  }),
};
