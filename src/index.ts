// The public API. All of it is a promise, so nothing is here that a user has no need of.

// Each family adds its terms, events and settings to the types below, so its declarations must ship with them.
import "../oracles/families.js";
import "../properties/families.js";

export * as fc from "fast-check";
export type { Basis, Clause } from "../oracles/clause.js";
export type { BookSide } from "../oracles/engine/book-side.js";
export type { Exchange } from "../oracles/engine/exchange.js";
export type { Market } from "../oracles/engine/market.js";
export { type Order, type Pairing, type Placement, PRIORITY } from "../oracles/engine/order.js";
export { Reference } from "../oracles/engine/reference.js";
export type { Fill, Removal, Sweep } from "../oracles/engine/sweep.js";
export type { Venue } from "../oracles/engine/venue.js";
export type {
  Answer,
  BookRow,
  DepthLevel,
  Ground,
  ObligationStatus,
  Report,
  Trade,
} from "../oracles/market/answers.js";
export type { SettingDefinition } from "../oracles/market/definitions.js";
export {
  type Event,
  type FirmEvent,
  type FullTerms,
  type Kind,
  type Mark,
  type MarketEvent,
  type OrderEvent,
  opposite,
  type PilotGroup,
  type QuoteEvent,
  type ReplaceEvent,
  type Security,
  type Session,
  type Side,
  type Start,
  type Terms,
} from "../oracles/market/events.js";
export type { Feature } from "../oracles/market/features.js";
export { above, capped, plus } from "../oracles/market/mirror.js";
export { dollars, formatPrice, type Price } from "../oracles/market/price.js";
export { printAnswer, printEvent, printStart } from "../oracles/market/printed.js";
export type { Settings } from "../oracles/market/settings.js";
export { formatClock, MILLISECOND, parseClock, type Time } from "../oracles/market/time.js";
export type { Band, Parameters } from "../oracles/parameters.js";
export { basisIn, type Rulebook } from "../oracles/rulebook.js";
export { RULEBOOKS, rulebookNamed } from "../oracles/rulebooks.js";
export type { EntryCheck, Rules, TradeCheck } from "../oracles/rules.js";
export { type GeneratorOptions, nbbos, orders, sessions } from "../properties/arbitraries.js";
export { PROPERTIES } from "../properties/checks.js";
export type { Breach } from "../properties/evidence/breach.js";
export type { ObservedMarket } from "../properties/evidence/market.js";
export type { Nbbo } from "../properties/evidence/nbbo.js";
export type { ObservedOrder } from "../properties/evidence/order.js";
export { type Complaint, type Property, property, type Verdict } from "../properties/evidence/property.js";
export type { Range, Rank } from "../properties/evidence/ranks.js";
export type {
  Arrival,
  ObservedPrice,
  ObservedTrade,
  Replacement,
  Step,
  Subjects,
} from "../properties/evidence/step.js";
export type { Generating } from "../properties/family.js";
export type { RandomSource } from "../properties/generators/random.js";
export type { Scenario } from "../properties/generators/scenario.js";
export type { Script, SomeTerms } from "../properties/generators/script.js";
export { breachesOf } from "../properties/judge/judge.js";
export type { CheckableRulebook } from "../properties/scope.js";
export type { RunResult } from "../reports/model.js";
export { defineRulebook } from "./define-rulebook.js";
export type { AdapterHello, AdapterSource, EngineAdapter } from "./engines/adapter.js";
export type { InstructionDefinition, KindDefinition, RulebookDefinition } from "./rulebook/definition.js";
