import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUILT_IN, rulebookNamed } from "../../oracles/rulebooks.js";
import { plantedRulebook } from "../../properties/faults/fault.js";
import { FAULTS } from "../../properties/faults/index.js";
import { bookcheck, scratch } from "../testing/cli.js";
import { authority } from "./testing/certificates.js";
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
  expect(new Set(passed.map(({ rulebook }) => rulebook))).toEqual(new Set(BUILT_IN.map(({ id }) => id)));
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

it("passes over TLS in FIXT 1.1, with one config for both ends", async () => {
  const cwd = scratch();
  authority(cwd, "ca").issue("both");
  const fixSession = { version: "FIXT.1.1", tls: { ca: "ca.pem", cert: "both.pem", key: "both.key" } };
  const config = join(cwd, "tls.json");
  writeFileSync(config, JSON.stringify({ fixSession }));
  const { code } = await run(await serveCommand("--config", config, "--rulebook", "price-time"), ["--config", config]);
  expect(code).toBe(0);
});

it("writes no password to any file or stream, though the engine repeats it in a finding", async () => {
  const cwd = scratch();
  const fixSession = { logonFields: { 554: "hunter2" } };
  writeFileSync(join(cwd, "config.json"), JSON.stringify({ fixSession }));
  const { port } = await scripted((message, peer) => {
    if (message[35] === "D") peer.send(`35=8|11=${message[11]}|150=8|39=8|554=hunter2|58=No hunter2 here`);
  });
  const args = ["--config", "config.json", "--sessions", "5", "--record", "trace.jsonl"];
  const { code, stdout, stderr } = await run(port, args, { cwd });
  const files = readdirSync(cwd, { recursive: true }).filter((name) => /\.\w+$/.test(name) && name !== "config.json");
  const written = [stdout, stderr, ...files.map((name) => readFileSync(join(cwd, name), "utf8"))].join();
  expect([code, written.includes("No *** here"), written.includes("hunter2")]).toEqual([1, true, false]);
});
