import { expect, it } from "vitest";
import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { open, rewriting, scripted, serve, usage } from "../testing/peer.js";
import { order, replace, session, told } from "../testing/sessions.js";

const LIMIT = usage(/size or risk limit.*declare\.maxQty/);

/** Plays the events against a gateway that refuses any request but one for 100 shares, with these fields. */
async function play(refusal, events = [order("a", "buy", 5000, "10")]) {
  const { port } = await scripted(({ 11: id, 34: seq, 35: type, 38: qty }, peer) => {
    if (type === "F") peer.send(`35=8|11=${id}|150=4|39=4`);
    if (type !== "D" && type !== "G") return;
    peer.send(qty === "100" ? `35=8|11=${id}|150=0|39=0` : `${refusal}|11=${id}|45=${seq}`);
  });
  return (await (await open(port)).play([session(events)]))[0].answers.map(told);
}

it.each([
  "35=8|150=8|103=3",
  "35=8|150=8|103=27",
  "35=8|150=8|103=0|58=M: Order size exceeded",
  "35=8|150=8|58=Quantity 5000 exceeds maximum of 1000",
  "35=8|150=8|58=MaxOrderQty breached",
  "35=8|150=8|58=Rejected by pre-trade risk",
  "35=j|380=0|58=Notional limit",
  "35=3|371=38|373=5|58=OrderQty too large",
])("takes %s for a matter of set-up", async (refusal) => {
  await expect(play(refusal)).rejects.toMatchObject(LIMIT);
});

it("does the same for a replace, and for a test build", async () => {
  const events = [order("a", "buy", 100, "10"), replace("a", { qty: 5000 })];
  await expect(play("35=9|102=2|58=Size limit", events)).rejects.toMatchObject(LIMIT);
  const refusing = (message, send) => send(message[35] === "8" ? { ...message, 150: "8", 103: "3" } : message);
  const { port } = await rewriting(await serve([rulebookNamed("price-time")]), refusing);
  await expect((await open(port)).play([session([events[0]])])).rejects.toMatchObject(LIMIT);
});

it.each([
  "103=0",
  "58=Invalid quantity",
  "58=Invalid quantity for limit order",
  "58=MaxFloor exceeds order quantity",
  "58=Display quantity exceeds max",
])("leaves a refusal with %s to be judged", async (reason) => {
  expect(await play(`35=8|150=8|${reason}`)).toEqual(["rejected a"]);
});

it.each([0, 1_000_000])("leaves the refusal of %i shares to be judged, since no engine may take them", async (qty) => {
  expect(await play("35=8|150=8|103=3", [order("a", "buy", qty, "10")])).toEqual(["rejected a"]);
});
