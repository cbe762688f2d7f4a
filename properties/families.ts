import { INSTRUCTIONS } from "./book/instructions.js";
import { PRICES } from "./book/prices.js";
import { PRIORITY } from "./book/priority.js";
import { REQUESTS } from "./book/requests.js";
import type { Property } from "./evidence/property.js";
import { LOT } from "./lot/properties.js";
import { DISCRETION } from "./mdo/discretion.js";
import { MODIFIERS } from "./mdo/modifiers.js";
import { PEGGING } from "./mdo/pegging.js";
import { MINIMUM_QUANTITY } from "./minqty/properties.js";
import { RESTING_MINIMUM } from "./minqty/resting.js";
import { MARKET_MAKER_PEG } from "./mmpeg/properties.js";
import { TICK } from "./nms/properties.js";
import { sparingPilotEdges } from "./pilot/dates.js";
import { ENTRY } from "./pilot/entry.js";
import { GROUP_THREE } from "./pilot/group-three.js";
import { marketPegSwap } from "./pilot/market-peg.js";
import { STEPS } from "./pilot/steps.js";
import { QUOTING } from "./quoting/properties.js";
import { REGISTRATION } from "./registration/properties.js";
import { REPLACE } from "./replace/properties.js";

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
