import type { FirmEvent } from "../../oracles/market/events.js";
import { DOLLAR } from "../../oracles/market/price.js";
import { MINUTE, OPEN, USUAL_CLOSE } from "../../oracles/market/time.js";
import type { Generating } from "../family.js";
import { TRADERS } from "../generators/names.js";
import type { Script } from "../generators/script.js";

export function anyExcuse(script: Script): void {
  const { random, symbol, firms, market } = script;
  const reason = random.pick(["outage", "granted"]);
  const active = random.percent(market.excuses.length > 0 ? 30 : 90);
  script.send({ type: "excuse", symbol, reason, active, ...(random.percent(40) && { firm: random.pick(firms) }) });
}

const CAPITAL = ["100000", "250000.50", "1000000", "99999999999.99", "2147483648"];

export function anyFirm(script: Script): void {
  const { random } = script;
  const symbols = script.setup.start.securities.map(({ symbol }) => symbol).filter(() => random.percent(80));
  const record: { -readonly [Field in keyof FirmEvent]?: FirmEvent[Field] } = {};
  if (script.can("registration")) {
    const required = random.pick(CAPITAL);
    const [whole = ""] = required.split(".");
    const near = [required, `${BigInt(whole) - 1n}.99`, `${whole}.999`, random.pick(CAPITAL), "90000", "0"];
    if (random.percent(65)) record.netCapital = random.pick(near);
    if (random.percent(record.netCapital ? 90 : 15)) record.requiredCapital = required;
    const first = random.between(0, TRADERS.length - 3);
    const traders = TRADERS.slice(first, first + random.between(0, 3)).map((id) => ({
      id,
      suspended: random.percent(50),
    }));
    if (random.percent(55)) record.traders = traders;
    if (random.percent(55)) record.clearing = random.pick(["direct", "service", "correspondent", "none", "none"]);
  }
  const firm = random.percent(70) ? script.firms[0] : script.firms[1];
  script.send(Object.assign(record, { type: "firm", firm, symbols } as const));
}

export const QUOTING_GENERATING: Generating = {
  addTerms(terms, { script: { random, firms }, uses }) {
    if (terms.kind || terms.tif || !uses("quoting", 40)) return;
    terms.firm = random.pick(firms);
    terms.obligation = random.percent(90) || undefined;
  },

  moves: (script, palette) => [
    [palette.has("quoting") && script.has("quoting.excused") ? 2 : 0, () => anyExcuse(script)],
    [palette.has("quoting") || palette.has("mm-peg") ? 4 : 0, () => anyFirm(script)],
  ],

  opening(script) {
    if (script.random.percent(30)) script.register();
  },

  boundaries: ({ close = USUAL_CLOSE }) => [OPEN, OPEN + 15 * MINUTE, close - 25 * MINUTE, USUAL_CLOSE - 25 * MINUTE],

  security({ rulebook, random, anchor }) {
    if (rulebook.clauses.has("quoting.percent-trigger"))
      return random.percent(70) ? { pauseTrigger: random.pick(["10", "10", "10", "5", "12.5", "30"]) } : {};
    if (!random.percent(anchor <= DOLLAR ? 80 : 35)) return {};
    return {
      tier: 2,
      ...(random.percent(60) && { previousClose: random.pick([anchor, DOLLAR, DOLLAR - 100, DOLLAR - 100]) }),
    };
  },
};
