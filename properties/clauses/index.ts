import type { Property } from "../evidence/property.js";
import { INSTRUCTIONS } from "./book/instructions.js";
import { PRICES } from "./book/prices.js";
import { PRIORITY } from "./book/priority.js";
import { REQUESTS } from "./book/requests.js";
import { LOT } from "./lot.js";
import { MARKET_MAKER_PEG } from "./market-maker-peg.js";
import { DISCRETION } from "./mdo/discretion.js";
import { MODIFIERS } from "./mdo/modifiers.js";
import { PEGGING } from "./mdo/pegging.js";
import { MINIMUM_QUANTITY } from "./minimum-quantity.js";
import { sparingPilotEdges } from "./pilot/dates.js";
import { ENTRY } from "./pilot/entry.js";
import { GROUP_THREE } from "./pilot/group-three.js";
import { marketPegSwap } from "./pilot/market-peg.js";
import { STEPS } from "./pilot/steps.js";
import { QUOTING } from "./quoting.js";
import { REGISTRATION } from "./registration.js";
import { REPLACE } from "./replace.js";
import { RESTING_MINIMUM } from "./resting-minimum.js";
import { TICK } from "./tick.js";

/** Every built-in property, the more specific families first. */
export const PROPERTIES: readonly Property[] = [
  ...MODIFIERS,
  ...PEGGING,
  ...DISCRETION,
  ...LOT,
  ...MARKET_MAKER_PEG,
  ...ENTRY,
  ...GROUP_THREE,
  marketPegSwap,
  ...STEPS,
  ...REPLACE,
  ...MINIMUM_QUANTITY,
  ...RESTING_MINIMUM,
  ...QUOTING,
  ...REGISTRATION,
  ...TICK,
  ...REQUESTS,
  ...PRICES,
  ...INSTRUCTIONS,
  ...PRIORITY,
].map(sparingPilotEdges);
