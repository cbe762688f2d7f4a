import { familyOf } from "../../oracles/clause.js";
import type { Ground } from "../../oracles/market/answers.js";
import type { FirmEvent } from "../../oracles/market/events.js";
import { registration } from "../../oracles/registration/family.js";
import type { Observer, Watcher } from "../evidence/observer.js";
import type { FamilyChecks } from "../family.js";
import { anyFirm } from "../quoting/generating.js";
import { REGISTRATION_FAULTS } from "./faults.js";
import { REGISTRATION } from "./properties.js";
import { REGISTRATION_SCENARIOS } from "./scenarios.js";

declare module "../evidence/step.js" {
  interface Subjects {
    /** A firm's new record, with the grounds that the engine now holds against it. */
    standing: { readonly record: FirmEvent; readonly grounds: readonly Ground[] };
  }
}

function watchStandings(observer: Observer): Watcher | undefined {
  if (!observer.features.has("registration")) return undefined;
  const grounds = new Map<string, readonly Ground[]>();
  return {
    ended() {
      const { event, answer } = observer;
      for (const report of answer.reports) if (report.type === "standing") grounds.set(report.firm, report.grounds);
      if (event.type === "firm")
        observer.witness("standing", { record: event, grounds: grounds.get(event.firm) ?? [] });
    },
  };
}

export const registrationChecks: FamilyChecks = {
  family: registration,
  properties: REGISTRATION,
  precedence: 80,
  scenarios: REGISTRATION_SCENARIOS,
  faults: REGISTRATION_FAULTS,
  generating: { moves: (script, palette) => [[palette.has("registration") ? 2 : 0, () => anyFirm(script)]] },
  observing: { watch: watchStandings },
  blaming: {
    decides({ expected }, { symptom }) {
      if (symptom !== "standing") return undefined;
      return (
        expected.at(-1)?.notes.findLast(({ clause }) => familyOf(clause) === "registration")?.clause ??
        "registration.capital"
      );
    },
  },
};
