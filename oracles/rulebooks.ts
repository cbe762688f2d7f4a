import { PRICE_TIME } from "./book/rules.js";
import { EDGE } from "./edge/rules.js";
import { LOT } from "./lot/rules.js";
import { MDO } from "./mdo/rules.js";
import { MIN_QTY } from "./minqty/rules.js";
import { MM_PEG } from "./mmpeg/rules.js";
import { NMS } from "./nms/rules.js";
import { PEG } from "./peg/rules.js";
import { PILOT } from "./pilot/rules.js";
import { QDP } from "./qdp/rules.js";
import { TIERS, TRIGGERS } from "./quoting/bands.js";
import { QUOTING } from "./quoting/rules.js";
import { SUSPENSIONS } from "./quoting/suspensions.js";
import { REGISTRATION } from "./registration/rules.js";
import { REPLACE } from "./replace/rules.js";
import { type Amendment, extend, type Rulebook } from "./rulebook.js";

const named = (id: string, date: string, title: string): Amendment => ({ id, builtOn: id, date, title });

const NSX_2010 = extend(
  PRICE_TIME,
  named("nsx-2010", "2010-12-15", "NSX's market-maker quoting obligations"),
  NMS,
  QUOTING,
  TRIGGERS,
);

const EDGX_2015 = extend(
  PRICE_TIME,
  named("edgx-2015", "2016-01-13", "EDGX's market-maker registration and quoting obligations"),
  NMS,
  EDGE,
  PEG,
  MM_PEG,
  QUOTING,
  TIERS,
  SUSPENSIONS,
  REGISTRATION,
);

/** Each is one filing on top of the shared base, not a venue's whole rulebook on some date. */
export const RULEBOOKS: readonly Rulebook[] = [
  PRICE_TIME,
  NSX_2010,
  EDGX_2015,
  extend(EDGX_2015, named("edga-2016", "2017-03-15", "EDGA's order handling in the Tick Size Pilot"), MDO, PILOT),
  extend(EDGX_2015, named("edgx-2017", "2017-09-13", "EDGX's minimum quantity and cancel/replace"), MIN_QTY, REPLACE),
  extend(EDGX_2015, named("edga-2025", "2025-12-02", "EDGA's round lots, MDOs and QDP"), MDO, QDP, LOT),
];

export const rulebookNamed = (id: string): Rulebook | undefined => RULEBOOKS.find((rulebook) => rulebook.id === id);
