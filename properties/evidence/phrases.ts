import type { ObservedOrder } from "./order.js";
import { show } from "./ranks.js";
import type { Miss, ObservedPrice, ObservedTrade } from "./step.js";

export const sharesPhrase = (qty: number): string => `${qty} ${qty === 1 ? "share" : "shares"}`;

export const seenAt = ({ order, rank, taker }: ObservedPrice): string =>
  taker ? `${order.id} trades with ${taker.id} at ${show(rank)}` : `${order.id} is ranked at ${show(rank)}`;

export const traded = ({ maker, taker, price, qty }: ObservedTrade): string =>
  `${taker.id} takes ${qty} from ${maker.id} at ${show(price)}`;

export const untraded = ({ order, arrival, spare }: Miss): string =>
  `${arrival.order.id} leaves ${sharesPhrase(spare)} untraded, and ${order.id} still rests`;

export const shouldTake = (taker: ObservedOrder, maker: ObservedOrder): string =>
  `${taker.id} trades with ${maker.id} at ${show(maker.limit)}`;
