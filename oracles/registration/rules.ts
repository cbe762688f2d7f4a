import type { Ground } from "../market/answers.js";
import type { FirmEvent } from "../market/events.js";
import { Exact } from "../market/price.js";
import type { Amendment } from "../rulebook.js";
import { REGISTRATION_CLAUSES } from "./clauses.js";

/** An absent field raises no ground. */
const GROUNDS: readonly { clause: string; ground: Ground; holds(firm: FirmEvent): boolean }[] = [
  {
    clause: "registration.capital",
    ground: "net-capital",
    holds: ({ netCapital, requiredCapital }) =>
      netCapital !== undefined && requiredCapital !== undefined && new Exact(netCapital).lt(requiredCapital),
  },
  {
    clause: "registration.trader",
    ground: "no-trader",
    holds: ({ traders }) => traders?.every((trader) => trader.suspended) === true,
  },
  { clause: "registration.clearing", ground: "no-clearing", holds: ({ clearing }) => clearing === "none" },
];

/** A ground lets the exchange act. It does not itself end a registration. */
export const REGISTRATION: Amendment = {
  clauses: REGISTRATION_CLAUSES,
  events: ["firm"],
  rules: (inherited) => ({
    grounds: (event) => GROUNDS.filter(({ holds }) => holds(event)).map(({ ground }) => ground),
    register: (event, venue) => {
      inherited.register(event, venue);
      const before = venue.standings.get(event.firm) ?? [];
      const grounds = venue.rulebook.rules.grounds(event, venue);
      const changed = GROUNDS.filter(({ ground }) => before.includes(ground) !== grounds.includes(ground));
      if (changed.length === 0) return;
      for (const { clause } of changed) venue.decided(clause);
      venue.standings.set(event.firm, grounds);
      venue.reports.push({ type: "standing", firm: event.firm, grounds });
    },
  }),
};
