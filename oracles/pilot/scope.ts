import type { Market } from "../engine/market.js";
import type { PilotGroup } from "../market/events.js";
import type { Rules } from "../rules.js";

/** pilot.scope: a security is in its group only while the pilot runs. */
export const pilotGroup: Rules["pilotGroup"] = ({ security, venue: { date }, parameters }) =>
  date >= parameters.pilotFrom && date <= parameters.pilotTo ? security.pilotGroup : undefined;

export const groupOf = (market: Market): PilotGroup | undefined => market.rules.pilotGroup(market);

export const inTestGroup = (market: Market): boolean => (groupOf(market) ?? "C") !== "C";

export const inGroupThree = (market: Market): boolean => groupOf(market) === "G3";
