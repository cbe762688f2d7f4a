import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { bookcheck, scratch } from "../testing/cli.js";
import { deriveDictionary } from "./testing/dictionary.js";
import { open, serve, serveCommand, usage } from "./testing/peer.js";
import { dictionariesOf, startOrdermatch, startRelay } from "./testing/quickfix.js";
import { cancel, itemsOf, order, session, told } from "./testing/sessions.js";
import { VERSIONS } from "./versions.js";

it("finds that QuickFIX's ordermatch trades at the seller's price, live and in its log", async () => {
  const { port, address, log } = await startOrdermatch();
  const engine = await open(port);
  const [{ answers }] = await engine.play([
    session([order("b", "buy", 1, "101"), order("s", "sell", 1, "100"), cancel("b")]),
  ]);
  await engine.close();
  expect(answers.map(told)).toEqual(["accepted b", "accepted s, b>s 1@100", "rejected b"]);

  const [buy, sell] = (await itemsOf(readFileSync(log, "utf8").split("\n"))).filter(({ type }) => type === "step");
  expect([buy.event.price, sell.event.price]).toEqual([101_000_000, 100_000_000]);
  expect(told(sell.answer)).toBe(`accepted ${sell.event.id}, ${buy.event.id}>${sell.event.id} 1@100`);

  const audit = await bookcheck(["audit", log]);
  expect(audit.code).toBe(1);
  const [audited] = audit.report().findings;
  expect(audited.clause).toBe("book.maker-price");
  expect(audited.differences[0].expected).toContain("@ 101.00");
  expect(audited.sessions[0].steps.map(({ line }) => line > 0)).toEqual([true, true]);

  const run = await bookcheck(["run", "--fix", address, "--seed", "1", "--sessions", "200"]);
  expect(run.code).toBe(1);
  expect(run.report().findings).toMatchObject([{ clause: "book.maker-price", rulebook: "price-time", events: 2 }]);
});

describe.each(VERSIONS)("with QuickFIX in both roles, validating %s", (version) => {
  /** A config's path, for both `serve` and `run`. */
  function config(more) {
    const path = join(scratch(), "bookcheck.config.json");
    const features = ["market", "ioc", "fok", "replace", "reserve"];
    writeFileSync(path, JSON.stringify({ fixSession: { version, strict: true, features, shortSales: true, ...more } }));
    return path;
  }

  it("run passes serve, and no message is rejected either way", async () => {
    const parties = { 453: ["448=FIRM|447=D|452=1|802=1|523=DESK|803=9", "448=T7|447=D|452=11"] };
    const path = config(
      version === "FIX.4.2"
        ? { orderFields: { 1: "ACCOUNT" }, newOrderFields: { 47: "A", 386: ["336=DAY"] } }
        : { orderFields: { 1: "ACCOUNT", ...parties }, newOrderFields: { 528: "A" } },
    );
    const { address, printed } = await startRelay(
      version,
      await serveCommand("--config", path, "--rulebook", "price-time"),
    );
    const run = await bookcheck([
      "run",
      "--fix",
      address,
      "--config",
      path,
      ...["--seed", "1", "--sessions", "100", "--timeout", "60"],
    ]);
    expect([...new Set(printed)].sort()).toEqual(["8", "9", "D", "F", "G"]);
    expect(run.report().findings).toEqual([]);
    expect(run.code).toBe(0);
  });

  it("the validation is really on, and a Logon in another version is explained", async () => {
    const { port, printed } = await startRelay(version, await serve());
    const other = VERSIONS.find((each) => each !== version);
    await expect(open(port, { version: other })).rejects.toMatchObject(usage(`set fixSession.version to "${version}"`));
    const engine = await open(port, { version, orderFields: { 112: "misplaced" } });
    const [{ breakdown }] = await engine.play([session([order("a", "buy", 1, "1")])]);
    expect(breakdown.line).toContain("Tag not defined for this message type");
    expect(printed).not.toContain("D");
  });
});

it("ships the dictionary that QuickFIX's own give", async () => {
  const derived = {};
  for (const version of VERSIONS) derived[version] = deriveDictionary(await dictionariesOf(version));
  await expect(`${JSON.stringify(derived, null, 2)}\n`).toMatchFileSnapshot("acceptor/dictionary.json");
});
