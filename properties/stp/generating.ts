import type { Note } from "../../oracles/engine/venue.js";
import type { Report } from "../../oracles/market/answers.js";
import type { Terms } from "../../oracles/market/events.js";
import { STP_MODES, type StpMode } from "../../oracles/stp/family.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { Generating } from "../family.js";
import { refusedMixture } from "../generators/declared.js";
import { requestIn } from "../generators/requests.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { about, tradesIn } from "../judge/tolerances.js";

/** The values of `stp` that this engine takes. */
export const modesOf = (script: Script): StpMode[] => STP_MODES.filter((mode) => script.can(`stp-${mode}`));

export const anyGroup = (script: Script, chance: number): string | undefined =>
  script.can("stp-group") && script.random.percent(chance) ? script.random.pick(["A", "A", "B"]) : undefined;

/** How one session uses prevention: the chances, in percent, of `stp` and of a group, and the values in play. */
interface Habit {
  readonly chance: number;
  readonly grouped: number;
  readonly modes: readonly StpMode[];
}

const habits = new WeakMap<Script, Habit>();

function habitOf(script: Script): Habit {
  let habit = habits.get(script);
  if (!habit) {
    const { random } = script;
    const modes = random.shuffled(modesOf(script)).slice(0, random.pick([1, 1, 2, 5]));
    // Half the sessions are left to the other families' clauses.
    habit = {
      modes,
      chance: modes.length > 0 ? random.pick([0, 0, 0, 40, 70, 90]) : 0,
      grouped: random.pick([0, 0, 50]),
    };
    habits.set(script, habit);
  }
  return habit;
}

const mustFill = (terms: Partial<Terms>) => terms.tif === "fok" || hasSizeCondition(terms);

const isPrevention = ({ clause, orders }: Note) => clause === "stp.scope" && orders.length === 2;

export const STP_GENERATING: Generating = {
  malformed: ["stp.scope"],

  // Prevention is laid over whatever made the order, so that it meets every other family's scenarios.
  adjust(order, script) {
    const { random, firms, scope } = script;
    const { chance, grouped, modes } = habitOf(script);
    if (order.stp !== undefined || chance === 0) return;
    if (!random.percent(chance)) {
      // The firm's orders that do not ask for it may trade with those that do.
      if (random.percent(50)) order.firm ??= firms[0];
      return;
    }
    const stpGroup = anyGroup(script, grouped);
    const terms: SomeTerms = {
      firm: order.firm ?? firms[random.percent(75) ? 0 : 1],
      stp: random.pick(modes),
      ...(stpGroup && { stpGroup }),
    };
    // It mostly steers clear of the open point below, which would end the session.
    if (terms.stp === "decrement" && mustFill(order) && (order.stopPrice !== undefined || random.percent(60))) return;
    if (!refusedMixture({ ...order, ...terms }, scope)) Object.assign(order, terms);
  },

  defects: ({ script }) =>
    modesOf(script)
      .slice(0, 1)
      .map((stp) => ({ stp })),

  changes: ({ terms }, script) => ({
    own: terms.stp !== undefined && script.random.percent(25) ? [{ stp: script.random.pick(STP_MODES) }] : [],
  }),

  isUnsettled(event) {
    if (event.type !== "order") return false;
    if (event.stp === undefined) return event.stpGroup !== undefined;
    return event.stp === "decrement" && event.stopPrice !== undefined && mustFill(event);
  },

  unsettledOutcome(event, exchange) {
    if (event.type === "order" && event.stp === undefined) return undefined;
    const terms = requestIn(event, exchange)?.terms;
    const id = "id" in event && terms?.stp === "decrement" && mustFill(terms) ? event.id : undefined;
    return ({ answer: { reports }, notes }) =>
      notes.some((note) => {
        if (!isPrevention(note)) return false;
        const [taker, maker] = note.orders as [string, string];
        const loses = (each: string) => reports.some(about(each, "cancelled"));
        // A minimum that its own firm's orders would not have met either: the order posts, or is cancelled.
        if (!loses(taker) && !loses(maker)) return true;
        // Whether a decrement lowers the size that must fill.
        const other = taker === id && !hasTraded(id, reports) && exchange.venue.orders.get(maker);
        return !!other && other.open < (terms?.qty ?? 0);
      });
  },
};

const hasTraded = (id: string, reports: readonly Report[]) => tradesIn(reports).some(({ taker }) => taker === id);
