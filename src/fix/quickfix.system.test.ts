import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { bookcheck } from "../testing/cli.js";
import { open, serveCommand } from "./testing/peer.js";
import { runQuickfixClient, startOrdermatch } from "./testing/quickfix.js";
import { cancel, itemsOf, order, session, told } from "./testing/sessions.js";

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

it("lets a QuickFIX initiator log on to serve --fix, trade and log out", async () => {
  expect(await runQuickfixClient(await serveCommand())).toEqual([
    "logon",
    "35=8 11=b 150=0 151=300",
    "35=8 11=s 150=0 151=100",
    "35=8 11=b 150=1 32=100 31=101.10 151=200",
    "35=8 11=s 150=2 32=100 31=101.10 151=0",
    "35=8 11=c1 150=4 151=0",
    "35=9 11=c2",
    "logout",
  ]);
});
