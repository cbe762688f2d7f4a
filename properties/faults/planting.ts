import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Kind } from "../../oracles/market/events.js";
import type { Parameters } from "../../oracles/parameters.js";
import type { EntryCheck, Rules, TradeCheck } from "../../oracles/rules.js";
import type { Fault } from "./fault.js";

// Each of these builds on the piece that it replaces, so two faults can share an engine.

type Plant = Fault["plant"];

export const runIn = (rulebook: string, faults: readonly Omit<Fault, "rulebook">[]): Fault[] =>
  faults.map((fault) => ({ ...fault, rulebook }));

/** `change` runs once for each planting, so what it declares lasts as long as the engine process. */
export const withRules =
  (change: (inherited: Rules) => Partial<Rules>): Plant =>
  () => ({ rules: change });

export const withFigures =
  (parameters: Partial<Parameters>): Plant =>
  () => ({ parameters });

/** Skips a clause's entry check for some orders. */
export const accepting =
  (clause: string, when: EntryCheck): Plant =>
  ({ entry }) => ({ entry: { [clause]: (...args) => when(...args) || entry[clause]?.(...args) !== false } });

export const refusing =
  (clause: string, when: EntryCheck): Plant =>
  ({ entry }) => ({ entry: { [clause]: (...args) => !when(...args) && entry[clause]?.(...args) !== false } });

/** Skips a clause's trade check for some pairs. */
export const allowing =
  (clause: string, when: TradeCheck): Plant =>
  ({ trade }) => ({ trade: { [clause]: (...args) => when(...args) || trade[clause]?.(...args) !== false } });

export const forbidding =
  (clause: string, when: TradeCheck): Plant =>
  ({ trade }) => ({ trade: { [clause]: (...args) => !when(...args) && trade[clause]?.(...args) !== false } });

/** A view of some state with a few fields read wrongly. It is for rules that only read: writes stay in the view. */
export const misread = <T extends object>(state: T, fields: Partial<T>): T =>
  Object.create(state, Object.getOwnPropertyDescriptors(fields));

export const is = (kind: Kind, order: Order): boolean => order.terms.kind === kind;

export const atTime = (time: number, market: Market): Market =>
  misread(market, { venue: misread(market.venue, { time }) });
