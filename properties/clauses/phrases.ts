import type { Order } from "../evidence/order.js";
import { show } from "../evidence/ranks.js";
import type { Fill, Miss, Sighting } from "../evidence/step.js";

export const seenAt = ({ order, rank, taker }: Sighting): string =>
  taker ? `${order.id} trades with ${taker.id} at ${show(rank)}` : `${order.id} is ranked at ${show(rank)}`;

export const traded = ({ maker, taker, price, qty }: Fill): string =>
  `${taker.id} takes ${qty} from ${maker.id} at ${show(price)}`;

export const untraded = ({ order, arrival, spare }: Miss): string =>
  `${arrival.order.id} leaves ${spare} shares untraded, and ${order.id} still rests`;

export const shouldTake = (taker: Order, maker: Order): string =>
  `${taker.id} trades with ${maker.id} at ${show(maker.limit)}`;
