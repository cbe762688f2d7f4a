import type { Family } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { REGISTRATION } from "./rules.js";

const DEFINITIONS = { features: ["registration"] } as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    registration: typeof DEFINITIONS;
  }
}

/** What a firm must keep up to be a market maker. */
export const registration: Family = {
  ...DEFINITIONS,
  name: "registration",
  layer: 60,
  filing: "edgx-2015",
  amendments: () => [REGISTRATION],
};
