import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { FullTerms, Kind, PilotGroup } from "../../oracles/market/events.js";
import type { Parameters } from "../../oracles/parameters.js";
import type { EntryCheck, Rules, TradeCheck } from "../../oracles/rules.js";
import type { PlantedFault } from "./fault.js";

// Each of these builds on the piece that it replaces, so two faults can share an engine.

type Plant = PlantedFault["plant"];

export const runIn = (rulebook: string, faults: readonly Omit<PlantedFault, "rulebook">[]): PlantedFault[] =>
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

/** Hides some terms of an order from every entry check. */
export const blindTo =
  (terms: Partial<FullTerms>, when: EntryCheck): Plant =>
  ({ entry }) => {
    const blinded =
      (check: EntryCheck): EntryCheck =>
      (...args) =>
        when(...args) ? asIf(args[0], terms, () => check(...args)) : check(...args);
    return { entry: Object.fromEntries(Object.entries(entry).map(([clause, check]) => [clause, blinded(check)])) };
  };

/** Runs a rule with some fields holding wrong values, and then puts the right ones back. */
export function misreading<State extends object, T>(state: State, wrong: Partial<State>, rule: () => T): T {
  const right = Object.fromEntries(Object.keys(wrong).map((field) => [field, state[field as keyof State]]));
  Object.assign(state, wrong);
  const result = rule();
  Object.assign(state, right);
  return result;
}

export const asIf = <T>(order: Order, terms: Partial<FullTerms>, rule: () => T): T =>
  misreading(order, { terms: { ...order.terms, ...terms } }, rule);

export const asGroup = <T>(pilotGroup: PilotGroup | undefined, market: Market, rule: () => T): T =>
  misreading(market, { security: { ...market.security, pilotGroup } }, rule);

/** Runs a rule that does not see some of the watched orders. */
export function overlooking(test: (order: Order) => boolean, market: Market, rule: () => void): void {
  const missed = market.select(test);
  for (const order of missed) market.watched.delete(order);
  rule();
  for (const order of missed) if (order.state !== "done") market.watched.add(order);
}

/** State that belongs to one order, security or session, and goes with it. */
export function stateFor<Owner extends object, State>(initial: () => State): (owner: Owner) => State {
  const states = new WeakMap<Owner, State>();
  return (owner) => {
    if (!states.has(owner)) states.set(owner, initial());
    return states.get(owner) as State;
  };
}

/** Remembers the orders that came of a replace. */
export function notingReplaced(replacements: WeakSet<Order>, inherited: Rules): Rules["admit"] {
  return (id, terms, market, replaced) => {
    const order = inherited.admit(id, terms, market, replaced);
    if (replaced) replacements.add(order);
    return order;
  };
}

export const is = (kind: Kind, order: Order): boolean => order.terms.kind === kind;
