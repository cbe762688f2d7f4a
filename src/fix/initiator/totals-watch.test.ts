import { describe, expect, it } from "vitest";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { open, rewriting, serve } from "../testing/peer.js";
import { order, session, told } from "../testing/sessions.js";

const TRADE = session([order("a", "buy", 300, "10"), order("b", "sell", 100, "10"), order("c", "buy", 1, "1")]);

describe.each(["stock", "test-build"])("a %s gateway", (peer) => {
  it.each([
    [39, "2", "says OrdStatus (39) 2 (filled), and should say OrdStatus (39) 1"],
    [14, "7", "says CumQty (14) 7, and should say CumQty (14) 100"],
    [151, "0", "says LeavesQty (151) 0, and should say LeavesQty (151) 200"],
    [6, "10.01", "says AvgPx (6) 10.01, and should say AvgPx (6) 10,"],
  ])("breaks the protocol with a wrong tag %i, and its matching is still judged", async (tag, value, words) => {
    const quirk = (message, send) => send(message[39] === "1" ? { ...message, [tag]: value } : message);
    const { port } = await rewriting(await serve([rulebookNamed("price-time")]), quirk);
    const [{ answers, breakdown }] = await (await open(port, { peer })).play([TRADE]);
    expect(answers.map(told)).toEqual(["accepted a", "accepted b, a>b 100@10"]);
    expect(breakdown).toEqual({
      clause: "engine.protocol",
      message: expect.stringContaining(words),
      line: expect.stringContaining(`|${tag}=${value}|`),
    });
  });
});
