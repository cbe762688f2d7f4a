import { familyOf } from "../../oracles/clause.js";
import { viewsOf } from "../../oracles/market/events.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import { nms } from "../../oracles/nms/family.js";
import { lastEvent, type Trial } from "../blame/trial.js";
import type { FamilyChecks } from "../family.js";
import { mapEvents } from "../shrink/edits.js";
import type { Pass } from "../shrink/removals.js";
import { NMS_FAULTS } from "./faults.js";
import { NMS_GENERATING } from "./generating.js";
import { TICK } from "./properties.js";
import { QUESTIONS } from "./questions.js";
import { NMS_SCENARIOS } from "./scenarios.js";
import { NMS_VARIANTS } from "./variants.js";

/** Puts an away quote in the place of each sale, to tell a fault of the last sale from one of any reference. */
const quotesForSales: Pass = function* (session) {
  const { events } = session;
  if (!events.some(({ type }) => type === "sale")) return;
  const buying = events.findLast((event) => event.type === "order")?.side === "buy";
  yield mapEvents(session, (event) => {
    if (event.type !== "sale") return event;
    const { time, symbol, price } = event;
    return {
      type: "quote",
      time,
      symbol,
      bid: buying ? price : null,
      ask: buying ? null : price,
      ...viewsOf(event),
    };
  });
};

const closeOf = ({ session }: Trial) => session.start.close ?? USUAL_CLOSE;

export const nmsChecks: FamilyChecks = {
  family: nms,
  questions: QUESTIONS,
  properties: TICK,
  precedence: 90,
  scenarios: NMS_SCENARIOS,
  faults: NMS_FAULTS,
  variants: NMS_VARIANTS,
  generating: NMS_GENERATING,
  shrinking: {
    passes: () => [quotesForSales],
    standIn: (_original, hidden, { hello }) =>
      hidden || hello.features.includes("sliding") ? undefined : { slide: "cancel" },
  },
  blaming: {
    bars: ["nms.trade-through", "nms.hidden-lock"],
    requeues: ({ clause, latent }) => latent && familyOf(clause) === "nms",
    decides: (trial) => (lastEvent(trial).time >= closeOf(trial) ? "nms.close" : undefined),
    suspects: (trial) => [
      ...(trial.session.events.some(({ type }) => type === "status") ? [["nms.halt", 12] as const] : []),
      ...(lastEvent(trial).time >= closeOf(trial) - 1 ? [["nms.close", 12] as const] : []),
    ],
    // A sale that a quote could stand in for has been shrunk to one, so a case with a sale is the less plain.
    traits: ({ events }) => (events.some(({ type }) => type === "sale") ? ["quote"] : []),
  },
};
