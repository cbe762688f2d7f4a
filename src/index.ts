// The public API. All of it is a promise, so nothing is here that a user has no need of.

// Each family adds its terms, events and settings to the types below, so its declarations must ship with them.
import "../oracles/families.js";
import "../properties/families.js";

export * as fc from "fast-check";
export type { Basis, Clause } from "../oracles/clause.js";
export { Reference } from "../oracles/engine/reference.js";
export type { Answer, BookRow, Report, Trade } from "../oracles/market/answers.js";
export type { Event, OrderEvent, QuoteEvent, Security, Session, Start, Terms } from "../oracles/market/events.js";
export type { Feature } from "../oracles/market/features.js";
export { dollars, formatPrice, type Price } from "../oracles/market/price.js";
export { printAnswer, printEvent, printStart } from "../oracles/market/printed.js";
export type { Settings } from "../oracles/market/settings.js";
export { formatClock, MILLISECOND, parseClock, type Time } from "../oracles/market/time.js";
export { basisIn, type Rulebook } from "../oracles/rulebook.js";
export { RULEBOOKS, rulebookNamed } from "../oracles/rulebooks.js";
export { type GeneratorOptions, nbbos, orders, sessions } from "../properties/arbitraries.js";
export { PROPERTIES } from "../properties/checks.js";
export type { Breach } from "../properties/evidence/breach.js";
export { type Property, property } from "../properties/evidence/property.js";
export { breachesOf } from "../properties/judge/judge.js";
export type { CheckableRulebook } from "../properties/scope.js";
export type { RunResult } from "../reports/model.js";
export { defineRulebook, type RulebookDefinition } from "./define-rulebook.js";
export type { AdapterHello, AdapterSource, EngineAdapter } from "./engines/adapter.js";
