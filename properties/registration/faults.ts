import type { Ground } from "../../oracles/market/answers.js";
import type { FirmEvent } from "../../oracles/market/events.js";
import { runIn, withRules } from "../faults/planting.js";

const misjudging = (ground: Ground, holds: (firm: FirmEvent) => boolean) =>
  withRules((inherited) => ({
    grounds: (event, venue) => {
      const others = inherited.grounds(event, venue).filter((each) => each !== ground);
      return holds(event) ? [...others, ground] : others;
    },
  }));

const cents32 = (amount: string) => Math.round(Number(amount) * 100) | 0;

export const REGISTRATION_FAULTS = runIn("edgx-2015", [
  {
    id: "capital-must-exceed-the-requirement",
    clause: "registration.capital",
    mistake: "Exactly the required capital is too little.",
    plant: misjudging(
      "net-capital",
      ({ netCapital, requiredCapital }) => Number(netCapital) <= Number(requiredCapital),
    ),
  },
  {
    id: "capital-overflows-32-bits",
    clause: "registration.capital",
    mistake: "Capital is held in 32 bits of cents, which wrap at $21,474,836.48.",
    plant: misjudging(
      "net-capital",
      ({ netCapital, requiredCapital }) =>
        netCapital !== undefined && requiredCapital !== undefined && cents32(netCapital) < cents32(requiredCapital),
    ),
  },
  {
    id: "suspended-trader-counts",
    clause: "registration.trader",
    mistake: "A suspended trader counts as qualified.",
    plant: misjudging("no-trader", ({ traders }) => traders?.length === 0),
  },
  {
    id: "correspondent-is-not-clearing",
    clause: "registration.clearing",
    mistake: "Clearing through a correspondent is taken for no clearing.",
    plant: misjudging("no-clearing", ({ clearing }) => clearing === "none" || clearing === "correspondent"),
  },
]);
