import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { RULEBOOKS, rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { bookcheck, scratch } from "../testing/cli.js";
import { rewriting, scripted, serve, serveCommand } from "./testing/peer.js";

const run = (port, args = [], options = {}) =>
  bookcheck(
    ["run", "--fix", `127.0.0.1:${port}`, "--seed", "1", "--sessions", "400", "--timeout", "60", ...args],
    options,
  );

it("passes the reference under every rulebook, with no config", async () => {
  const { code, report } = await run(await serveCommand());
  expect(report().findings).toEqual([]);
  expect(code).toBe(0);
  const passed = report().clauses.filter(({ status }) => status === "pass");
  expect(new Set(passed.map(({ rulebook }) => rulebook))).toEqual(new Set(RULEBOOKS.map(({ id }) => id)));
  expect(report().clauses.filter(({ status }) => status === "unsupported")).toEqual([]);
});

it.each([
  ["qdp-lasts-1ms", "qdp.duration"],
  ["mm-peg-buy-rounds-down", "pilot.mm-peg-rounding"],
])("catches %s", async (id, clause) => {
  const { code, report } = await run(await serve([plantedRulebook(FAULTS.find((fault) => fault.id === id))]));
  expect(code).toBe(1);
  expect(report().findings[0]).toMatchObject({ clause, basis: "filed" });
  expect(report().findings.length).toBeLessThanOrEqual(3);
  expect(report().findings[0].events).toBeLessThanOrEqual(6);
});

it("passes a correct stock gateway under price-time, as the config describes it", async () => {
  const cwd = scratch();
  const fixSession = { peer: "stock", features: ["ioc", "replace"] };
  writeFileSync(join(cwd, "bookcheck.config.json"), JSON.stringify({ fixSession }));
  const { code, report } = await run(await serve([rulebookNamed("price-time")]), [], { cwd });
  const status = (clause) => report().clauses.find(({ id }) => id === clause).status;
  expect(code).toBe(0);
  expect(["book.priority", "book.replace", "book.fok"].map(status)).toEqual(["pass", "pass", "unsupported"]);
});

it("exits 2 with the engine's words when the Logon is refused", async () => {
  const { port } = await scripted((_, peer) => [peer.send("35=5|58=Unknown CompID")]);
  expect(await run(port)).toMatchObject({ code: 2, stderr: expect.stringContaining("Unknown CompID") });
});

it("trades only the symbols of --securities at a stock gateway", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "bookcheck.config.json"), JSON.stringify({ fixSession: { peer: "stock" } }));
  writeFileSync(join(cwd, "symbols.csv"), "symbol\nZVZZT\n");
  const { port, requests } = await rewriting(await serve([rulebookNamed("price-time")]), (message, send) =>
    send(message),
  );
  const { report } = await run(port, ["--securities", "symbols.csv", "--sessions", "20"], { cwd });
  expect(report().findings).toEqual([]);
  expect(new Set(requests.map((message) => message[55]))).toEqual(new Set(["ZVZZT"]));
});
