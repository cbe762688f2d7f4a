import type { Event, Security, Terms } from "../../oracles/market/events.js";
import { dollars, type Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import type { Time } from "../../oracles/market/time.js";

/** An event of a question. It is given the question's symbol, and the time of the step before unless it has its own. */
export type Step<E = Event> = E extends Event ? Omit<E, "time" | "symbol"> & { readonly time?: Time } : never;

/**
 * A short session whose answers depend on a setting. It expects nothing: the reference plays it under each value, and
 * the engine has the value with which it agrees on every question. It is asked under each of the engine's rulebooks
 * that can be sent it, both as written and with its sides swapped about $10. A sweep of the book follows
 * if that tells more values apart.
 */
export interface Question {
  readonly setting: keyof Settings;
  readonly steps: readonly Step[];
  readonly security?: Omit<Security, "symbol">;
  readonly close?: Time;
}

/** Questions about one setting. Give several of different shapes, so that a fault in one case is not taken for a design. */
export const ask = (setting: keyof Settings, ...sessions: readonly (readonly Step[])[]): Question[] =>
  sessions.map((steps) => ({ setting, steps }));

const order =
  (side: Terms["side"]) =>
  (id: string, qty: number, price?: string, terms: Partial<Terms> = {}): Step => ({
    type: "order",
    id,
    side,
    qty,
    ...(price !== undefined && { price: dollars(price) }),
    ...terms,
  });

export const buy = order("buy");
export const sell = order("sell");
export const cancel = (id: string): Step => ({ type: "cancel", id });
export const replace = (id: string, terms: Partial<Terms>): Step => ({ type: "replace", id, ...terms });

export const quote = (bid: string | null, ask: string | null): Step => ({
  type: "quote",
  bid: bid === null ? null : dollars(bid),
  ask: ask === null ? null : dollars(ask),
});

export const sale = (price: string, flags: { primary?: boolean; regular?: boolean } = {}): Step => ({
  type: "sale",
  price: dollars(price),
  ...flags,
});

export const at = (time: Time, step: Step): Step => ({ ...step, time });

/** Registers a firm in the question's security. */
export const register = (firm: string): Step => ({ type: "firm", firm, symbols: [] });

/** How to measure a setting that is an amount. Amounts are in millionths here, as prices are. */
export interface Gauge {
  readonly setting: keyof Settings;
  readonly step: Price;
  /** The least and the greatest amount that can be told, given the engine's other settings. */
  range(settings: Settings): readonly [Price, Price];
  /** Questions that are answered in one way under this amount or less, and in another way under any greater one. */
  above(amount: Price, settings: Settings): Question[];
}
