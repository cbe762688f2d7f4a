import { Reference } from "../../../oracles/engine/reference.js";
import { dollars } from "../../../oracles/market/price.js";
import { withDeclaredTick } from "../../../oracles/rulebook.js";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { featuresOf } from "../../../oracles/vocabulary.js";
import { referenceHello } from "../../reference-engine.js";
import { calibrate } from "../calibrate.js";

const PRICES = ["price", "stopPrice", "discretion", "offset", "bid", "ask", "lower", "upper"];

/**
 * The reference behind a gateway with habits of its own. It declares its rulebooks and features and nothing else, and
 * ignores the settings in a `start`. Prices in `design` are decimal strings.
 */
export function engineWith(design) {
  const { rulebooks = ["price-time"], settings, tick, rounds, maxQty, maxPrice, without = [], onlyReduces } = design;
  const make = () =>
    rulebooks.map((id) =>
      withDeclaredTick((design.plant ?? ((same) => same))(rulebookNamed(id)), tick && dollars(tick)),
    );
  const all = referenceHello(make());
  const features = design.features ?? all.features.filter((feature) => !feature.endsWith("settings"));
  const step = tick ? dollars(tick) : 1;
  let reference = new Reference(make(), settings);
  const orders = new Map();

  function refuses(event) {
    if (event.type !== "order" && event.type !== "replace") return false;
    const old = event.type === "replace" ? orders.get(event.id) : undefined;
    const terms = { ...old, ...event };
    const used = [...featuresOf(terms), terms.tif ?? "day"];
    return (
      design.refuses?.(event) ||
      event.qty > maxQty ||
      (maxPrice && Math.max(event.price ?? 0, event.stopPrice ?? 0) >= dollars(maxPrice)) ||
      PRICES.some((field) => event[field] % step) ||
      without.some((pair) => pair.every((feature) => used.includes(feature))) ||
      (onlyReduces &&
        old &&
        !(event.qty < old.qty && Object.keys(event).every((key) => /^(type|time|id|qty|book|depth)$/.test(key))))
    );
  }

  function apply(sent) {
    const rounded = PRICES.flatMap((field) =>
      rounds && sent[field] ? [[field, Math.round(sent[field] / step) * step]] : [],
    );
    const event = { ...sent, ...Object.fromEntries(rounded) };
    if (refuses(event)) {
      const { reports, book } = reference.apply({ type: "clock", time: event.time, book: event.book });
      return { reports: [...reports, { type: "rejected", id: event.id }], book };
    }
    const answer = reference.apply(event);
    const took = answer.reports.some(({ type, id }) => (type === "accepted" || type === "replaced") && id === event.id);
    if (took) orders.set(event.id, { ...(event.type === "replace" && orders.get(event.id)), ...event });
    return design.tamper?.(answer, event) ?? answer;
  }

  function play({ start: { settings: _, ...start }, events }) {
    reference.start(start);
    orders.clear();
    const last = events.findIndex((event) => design.crashes?.(event));
    if (last < 0) return { answers: events.map(apply) };
    return { answers: events.slice(0, last).map(apply), breakdown: { clause: "engine.crash", message: "It exited." } };
  }

  return {
    hello: { ...all, engine: "test", features, ...design.hello },
    play: async (sessions) => sessions.map(play),
    restart: async () => {
      reference = new Reference(make(), settings);
    },
    close: async () => {},
  };
}

export const scopesFor = ({ hello }) =>
  hello.rulebooks.map((id) => ({ rulebook: withDeclaredTick(rulebookNamed(id), hello.tick), hello }));

/** Calibrates such an engine. `listed` names what no declaration explains. */
export async function calibrated(design) {
  const engine = engineWith(design);
  const result = await calibrate(engine, scopesFor(engine), { suggests: design.suggests });
  const subjects = (outcome) =>
    result.conclusions.filter((each) => each.outcome === outcome).map((each) => each.subject);
  return { ...result, engine, listed: subjects("unexplained"), suggested: subjects("suggested") };
}
