import { describe, expect, it } from "vitest";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { sessionAt } from "../../properties/generators/session.js";
import { referenceEngine } from "../../properties/reference-engine.js";
import { dial, logOn, open, recording, scripted, serve, usage, wire } from "./testing/peer.js";
import { cancel, comparable, order, session } from "./testing/sessions.js";
import { VERSIONS } from "./versions.js";

const PARTIES = ["448=FIRM|447=D|452=1|802=1|523=DESK|803=9", "448=T7|447=D|452=11"];
const piped = (line) => line.replaceAll("\x01", "|");

it.each(
  VERSIONS.flatMap((version) => [
    [version, "stock", "price-time"],
    [version, "test-build", "edga-2025"],
  ]),
)("gives the reference's answers in %s as a %s, and passes its own strict checks", async (version, peer, id) => {
  const rulebook = rulebookNamed(id);
  const port = await serve([rulebook], { config: { strict: true } });
  const orderFields = { 1: "ACCOUNT", 115: "FIRM", ...(version !== "FIX.4.2" && { 453: PARTIES }) };
  const engine = await open(port, { version, peer, orderFields, features: [...rulebook.features] });
  const sessions = Array.from({ length: 10 }, (_, index) => sessionAt({ rulebook, hello: engine.hello }, 1, index));
  const [overFix, direct] = [await engine.play(sessions), await referenceEngine([rulebook]).play(sessions)];
  expect(overFix.map(({ answers }) => comparable(answers))).toEqual(direct.map(({ answers }) => comparable(answers)));
});

it.each([
  ["FIX.4.2", { 20: "0", 150: "1", 39: "1" }, "5", []],
  ["FIX.4.4", { 150: "F", 39: "1", 851: "1" }, "0", ["20", "880"]],
  ["FIXT.1.1", { 150: "F", 39: "1", 851: "1", 880: expect.any(String) }, "0", ["20"]],
])("reports in the words of %s", async (version, fill, replacedStatus, absent) => {
  const client = await logOn(await serve(), "CLIENT", "35=A|98=0|108=30", version);
  const answers = await client.ask(
    "35=D|11=a|55=X|54=1|40=2|38=100|44=10",
    "35=G|11=b|41=a|38=200",
    "35=D|11=c|55=X|54=2|40=2|38=100|44=10",
  );
  expect(answers.slice(1, 4)).toMatchObject([{ 8: version, 150: "5", 39: replacedStatus }, { 11: "c" }, fill]);
  expect(Object.keys(answers[3]).filter((tag) => absent.includes(tag))).toEqual([]);
});

it("sends a group whole and header tags in the header, and the simulator says them back", async () => {
  const { port, lines } = await recording(await serve());
  const config = { orderFields: { 1: "ACCOUNT", 115: "FIRM", 453: PARTIES }, newOrderFields: { 528: "A" } };
  const engine = await open(port, { version: "FIX.4.4", peer: "stock", ...config });
  await engine.play([session([order("a", "buy", 1, "10"), cancel("a")])]);
  const [sent, accepted, cancelling] = lines.map(piped).filter((line) => /\|35=[DF8]\|/.test(line));
  for (const line of [sent, accepted, cancelling]) expect(line).toContain(`|453=2|${PARTIES.join("|")}|`);
  expect(sent).toMatch(/\|52=[^|]*\|115=FIRM\|1=ACCOUNT\|.*\|528=A\|/);
  expect(accepted).toMatch(/\|52=[^|]*\|128=FIRM\|.*\|1=ACCOUNT\|528=A\|/);
  expect(cancelling).not.toContain("|528=");
});

it.each([
  ["", /lacks tag 1137/],
  ["|1137=6", /other than 9, for FIX 5.0 SP2/],
])("refuses a FIXT Logon that is not for 5.0 SP2: %j", async (more, reason) => {
  const client = await dial(await serve(), "CLIENT", "FIXT.1.1");
  client.send(`35=A|98=0|108=30${more}`);
  expect(await client.next()).toMatchObject({ 8: "FIXT.1.1", 35: "5", 58: expect.stringMatching(reason) });
});

describe("names a wrong version", () => {
  const ADVICE = /speaks FIX.4.4, not FIX.4.2: set fixSession.version to "FIX.4.4"/;

  it("when the engine refuses in its own", async () => {
    const port = await serve(undefined, { config: { version: "FIX.4.4" } });
    await expect(open(port)).rejects.toMatchObject(usage(ADVICE));
  });

  it.each([
    ["FIX.4.4", ADVICE],
    ["FIX.4.1", /speaks FIX.4.1, not FIX.4.2: bookcheck speaks only/],
  ])("when the engine logs on in %s", async (version, advice) => {
    const { port } = await scripted((_, peer) => peer.socket.write(wire("35=A|49=ENGINE|56=BOOKCHECK|34=1", version)));
    await expect(open(port)).rejects.toMatchObject(usage(advice));
  });

  it("when the engine hangs up without a word, and resets no other session to find out", async () => {
    const { port, peers } = await scripted((message, peer) => {
      peer.version = "FIX.4.4";
      return message[8] !== peer.version && peer.socket.destroy();
    });
    await expect(open(port, {}, { timeoutMs: 1000 })).rejects.toMatchObject(usage(ADVICE));
    const { received } = peers.at(-1);
    expect(received[0]).not.toHaveProperty("141");
    expect(received.at(-1)[35]).toBe("5");
  });
});
