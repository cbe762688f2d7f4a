import type { Ground } from "../../oracles/market/answers.js";
import type { FirmEvent } from "../../oracles/market/events.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { lacksCapital, lacksClearing, lacksTrader } from "../quoting/monitor.js";

interface Requirement {
  readonly clause: string;
  readonly title: string;
  readonly ground: Ground;
  /** What a firm on this ground lacks. */
  readonly lack: string;
  /** Undefined if the record does not say. */
  lacks(record: FirmEvent): boolean | undefined;
  facts(record: FirmEvent): string;
}

function requirement({ clause, title, ground, lack, lacks, facts }: Requirement): Property {
  return property({
    clause,
    title,
    on: "standing",
    judge({ record, grounds }) {
      const lacking = lacks(record);
      const raised = grounds.includes(ground);
      if (raised === (lacking ?? false)) return heldIf(lacking !== undefined);
      // A firm with no symbols may be no market maker at all, and an empty list may be no list.
      if (record.symbols.length === 0 || (ground === "no-trader" && record.traders?.length === 0)) return undefined;
      return {
        expected: `${record.firm} has ${raised ? "no" : "the"} ground ${ground}: ${facts(record)}`,
        actual: raised ? "the ground is raised" : "the ground is not raised",
        deed: raised
          ? `flagged a market maker as lacking ${lack}, which its record does not show`
          : `did not flag a market maker that lacks ${lack}`,
      };
    },
  });
}

export const REGISTRATION: readonly Property[] = [
  requirement({
    clause: "registration.capital",
    title: "Net capital is at least the required amount",
    ground: "net-capital",
    lack: "the required net capital",
    lacks: lacksCapital,
    facts: ({ netCapital = "unstated", requiredCapital = "unstated" }) =>
      `net capital ${netCapital}, required ${requiredCapital}`,
  }),
  requirement({
    clause: "registration.trader",
    title: "A market maker has a trader who is not suspended",
    ground: "no-trader",
    lack: "an authorized trader",
    lacks: lacksTrader,
    facts: ({ traders = [] }) =>
      `${traders.filter((one) => one.suspended).length} of ${traders.length} traders suspended`,
  }),
  requirement({
    clause: "registration.clearing",
    title: "A market maker has a way to clear",
    ground: "no-clearing",
    lack: "a way to clear",
    lacks: lacksClearing,
    facts: ({ clearing = "unstated" }) => `clearing is ${clearing}`,
  }),
];
