import type { Order } from "../../oracles/engine/order.js";
import { hasFamily } from "../../oracles/family.js";
import { expiryOf } from "../../oracles/gtd/rules.js";
import { isImmediate } from "../../oracles/market/events.js";
import { HOUR, MILLISECOND, SECOND, type Time } from "../../oracles/market/time.js";
import type { Generating } from "../family.js";
import { anyReplace } from "../generators/moves.js";
import { probe } from "../generators/probes.js";
import { marketOf, requestIn } from "../generators/requests.js";
import type { Script, SomeTerms } from "../generators/script.js";

const LAST_SECOND = 24 * HOUR - SECOND;
const DAY_ONLY: readonly SomeTerms["kind"][] = ["mdo", "mm-peg", "supplemental-peg"];

/** A user's rulebook may have an instruction of its own that is named `gtd`, and its engine knows nothing of this one. */
const isOffered = (script: Script): boolean => hasFamily(script.scope.rulebook, "gtd") && script.can("gtd");

/** The whole second that is at least so many seconds after the next event, which comes within one. */
export const inSeconds = (script: Script, seconds: number): Time =>
  Math.min(LAST_SECOND, (Math.floor(script.time / SECOND) + 2 + seconds) * SECOND);

export const until = (expireTime: Time): SomeTerms => ({ tif: "gtd", expireTime });

const expiring = ({ market }: Script): Order[] => market.select(({ terms }) => terms.expireTime !== undefined);

/** Mostly soon, and often another order's time. None is finer than the millisecond that FIX 4.2 can carry. */
function anyExpiry(script: Script): Time {
  const { random } = script;
  const shared = expiring(script).filter((order) => expiryOf(order) > script.time + SECOND);
  if (shared.length > 0 && random.percent(25)) return expiryOf(random.pick(shared));
  const time = inSeconds(script, random.pick([0, 0, 1, 2, 5, 30, 90, 3_600, 8 * 3_600]));
  return random.percent(25) ? time + random.pick([1, 500, 999]) * MILLISECOND : time;
}

/** Plays an event that bears on an order: at its expiry time, just either side of that, or well after. */
export function meetExpiry(script: Script, order: Order): void {
  const { random } = script;
  script.waitUntil(expiryOf(order) + random.pick([-MILLISECOND, -1, 0, 1, MILLISECOND, 3 * SECOND, 3 * SECOND]));
  const tick = () => script.send({ type: "clock" });
  const take = () => (order.state === "resting" ? probe(script, order) : tick());
  random.pick([tick, tick, take, take, take, () => script.cancel(order.id), () => anyReplace(script, order.id)])();
}

function meetAnyExpiry(script: Script): void {
  const soon = expiring(script).filter((order) => expiryOf(order) < script.time + 100 * SECOND);
  if (soon.length > 0) meetExpiry(script, script.random.pick(soon));
}

export const GTD_GENERATING: Generating = {
  malformed: ["gtd.expire"],

  addTerms(terms, { script, uses }) {
    const mayRest = terms.kind !== "market" || terms.stopPrice !== undefined;
    if (terms.tif === undefined && mayRest && !DAY_ONLY.includes(terms.kind) && uses("gtd", 35))
      Object.assign(terms, until(anyExpiry(script)));
  },

  // A script or another family may have made it an IOC order since.
  adjust(order) {
    if (isImmediate(order.tif)) delete order.expireTime;
  },

  moves: (script, palette) => [[palette.has("gtd") ? 6 : 0, () => meetAnyExpiry(script)]],

  defects({ script }) {
    if (!isOffered(script)) return [];
    const { random, time } = script;
    const past = Math.max(0, (Math.floor(time / SECOND) - random.pick([0, 60])) * SECOND);
    const later = inSeconds(script, 30);
    const peg = { ...until(later), kind: random.pick(DAY_ONLY) };
    return [until(past), random.pick<SomeTerms>([{ tif: "gtd" }, { expireTime: later }, peg])];
  },

  changes({ terms }, script) {
    if (!isOffered(script)) return {};
    const expireTime = inSeconds(script, 20);
    return { own: [terms.expireTime !== undefined && { expireTime }], any: [until(expireTime)] };
  },

  // The points that other families leave open are looked for in the book as it stands, before an expiry changes it.
  isUnsettled(event, exchange) {
    const market = exchange.venue.rulebook.events.has("sale") ? marketOf(event, exchange) : undefined;
    if (!market || requestIn(event, exchange)?.terms.kind !== "market") return false;
    return market.select((order) => expiryOf(order) <= event.time).length > 0;
  },
};
