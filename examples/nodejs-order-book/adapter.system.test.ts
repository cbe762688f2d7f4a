import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { bookcheck } from "../../src/testing/cli.js";

const ADAPTER = fileURLToPath(new URL("adapter.js", import.meta.url));

/** The last event of a defect's case and what the library answered, after the terms that the case needs. */
const DEFECTS = {
  "a post-only order takes when repriced": /"postOnly".*\n.*"replace".*"trade"/,
  "a refused replace loses the order": /"postOnly".*\n.*"replace".*"rejected"/,
  "a stop cannot be cancelled": /"stopPrice".*\n.*"cancel".*"rejected"/,
  "a modify allows a self-trade": /"stp".*"replace".*"trade"/s,
  "an FOK is not killed under prevention": /\n(?=.*"fok")(?=.*"stp")(?=.*"trade")/,
};

test("a run finds the library's defects with no hint, and shrinks them", async () => {
  const { code, report } = await bookcheck(["run", "--adapter", ADAPTER, "--seed", "1", "--sessions", "600"]);
  const cases = report()
    .findings.filter(({ severity, events }) => severity === "defect" && events <= 6)
    .map(({ sessions }) => sessions.at(-1).steps.map(({ event, answer }) => JSON.stringify([event, answer.reports])))
    .map((steps) => `${steps.slice(0, -1).join(" ")}\n${steps.at(-1)}`);
  const missed = Object.keys(DEFECTS).filter((name) => !cases.some((text) => DEFECTS[name].test(text)));
  expect([code, missed]).toEqual([1, []]);
});
