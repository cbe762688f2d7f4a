import { type Family, hasFamily } from "../family.js";
import type { Definitions } from "../market/definitions.js";
import { HOLDING } from "../nms/bounds.js";
import { SSR } from "./rules.js";

const DEFINITIONS = {
  features: ["ssr"],
  events: { ssr: { fields: { symbol: { type: "text" }, active: { type: "flag" } }, sentWith: ["ssr"] } },
} as const satisfies Definitions;

declare module "../market/definitions.js" {
  interface Defined {
    ssr: typeof DEFINITIONS;
  }
}

/** The short-sale restriction of Regulation SHO. The engine is told when a security's price test is on. */
export const ssr: Family = {
  ...DEFINITIONS,
  name: "ssr",
  layer: 126,
  brings: ["nms"],
  amendments: (base) => (hasFamily(base, "luld") ? [SSR] : [HOLDING, SSR]),
  phrases: { ssr: ({ active }, { where }) => `short-sale price test${where} ${active ? "on" : "off"}` },
};
