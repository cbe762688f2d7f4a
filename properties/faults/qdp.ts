import { MILLISECOND } from "../../oracles/market/time.js";
import { runIn, withFigures } from "./planting.js";

export const QDP_FAULTS = runIn("edga-2025", [
  {
    id: "qdp-lasts-1ms",
    clause: "qdp.duration",
    mistake: "The QDP period lasts one millisecond.",
    plant: withFigures({ qdpDurationNs: MILLISECOND }),
  },
]);
