import { describe, expect, it } from "vitest";
import { dial, logOn, now, serve, wire } from "../testing/peer.js";
import { VERSIONS } from "../versions.js";

// The expected answers follow QuickFIX's acceptance scripts for an acceptor, whose numbers are given where they have one.

const buy = (more = "", id = "a") => `35=D|11=${id}|21=1|55=XYZ|54=1|60=${now()}|38=100|40=2|44=10${more}`;
const LOGON = "35=A|98=0|108=30";
const ACCEPTED = { 35: "8", 150: "0" };

const client = async (strict, version) =>
  logOn(await serve(undefined, { config: { strict } }), "CLIENT", LOGON, version);

/** Sends the next message with a header of the test's own. */
function sendRaw(peer, fields) {
  peer.socket.write(wire(fields.replace("#", peer.seq++), peer.version));
}

describe.each([false, true])("with strict %s", (strict) => {
  it.each([["49=OTHER|56=ENGINE"], ["49=CLIENT|56=OTHER"]])("2k: rejects %s, and then logs out", async (compIds) => {
    const peer = await client(strict);
    sendRaw(peer, `35=0|34=#|${compIds}|52=${now()}`);
    await peer.closed;
    expect(peer.received.slice(1)).toMatchObject([{ 35: "3", 45: "2", 372: "0", 373: "9" }, { 35: "5" }]);
  });

  it.each([
    ["14b: a missing CompID", "35=0|34=#|49=CLIENT", { 371: "56", 373: "1" }],
    ["14d: an empty CompID", "35=0|34=#|49=CLIENT|56=", { 371: "56", 373: "4" }],
    ["14a: tag 0", "35=0|34=#|49=CLIENT|56=ENGINE|0=HI", { 371: "0", 373: "0" }],
    ["14a: a negative tag", "35=0|34=#|49=CLIENT|56=ENGINE|-1=HI", { 371: "-1", 373: "0" }],
    ["2q: an invalid MsgType", "35=*|34=#|49=CLIENT|56=ENGINE", { 372: "*", 373: "11" }],
    ["2q: a MsgType of a later version", "35=AE|34=#|49=CLIENT|56=ENGINE", { 372: "AE", 373: "11" }],
  ])("%s is rejected, and the session goes on", async (_, fields, reject) => {
    const peer = await client(strict);
    sendRaw(peer, `${fields}|52=${now()}`);
    expect(await peer.ask(buy())).toMatchObject([{ 35: "3", 45: "2", ...reject }, ACCEPTED]);
  });

  it.each(["35=V|262=1", "35=U9"])("2r: answers the valid but unsupported %s with 35=j", async (message) => {
    expect(await (await client(strict)).ask(message)).toMatchObject([{ 35: "j", 380: "3" }]);
  });

  it.each(VERSIONS)("14h: rejects two values of one tag in %s", async (version) => {
    const [reject] = await (await client(strict, version)).ask(buy("|40=1"));
    expect([reject[35], reject[371], reject[373]]).toEqual(["3", "40", version === "FIX.4.2" ? undefined : "13"]);
  });

  it("19a, 19b: ignores a PossResend that it has seen, and takes one that it has not", async () => {
    const again = (id) => buy("", id).replace("35=D", "35=D|97=Y");
    const answers = await (await client(strict)).ask(buy(), again("a"), again("b"));
    expect(answers).toMatchObject([
      { 11: "a", ...ACCEPTED },
      { 11: "b", ...ACCEPTED },
    ]);
  });

  it.each([
    ["115=A|116=B|144=C", { 128: "A", 129: "B", 145: "C" }],
    ["128=A|129=B|145=C", { 115: "A", 116: "B", 144: "C" }],
    ["115=A|116=", { 128: "A" }],
  ])("reverses the route %s on a Reject", async (route, reversed) => {
    const [reject] = await (await client(strict)).ask(buy().replace("35=D", `35=D|${route}`).replace("40=2", "40=w"));
    const routing = Object.entries(reject).filter(([tag]) => ["115", "116", "128", "129", "144", "145"].includes(tag));
    expect([reject[35], Object.fromEntries(routing)]).toEqual(["3", reversed]);
  });
});

describe("a fault that only strict mode refuses", () => {
  it.each([
    ["14a: an undefined tag", "|9999=HI", "9999", "0"],
    ["14c: another message's tag", "|112=HI", "112", "2"],
    ["14e: a value that the standard does not list", "|167=BOO", "167", "5"],
    ["14f: a date for a timestamp", "|168=20040415", "168", "6"],
    ["14f: a word for a flag", "|114=YES", "114", "6"],
    ["14g: a header tag in the body", "|115=FIRM", "115", "14"],
    ["14h: the same value twice", "|40=2", "40", "13"],
    ["14i: a wrong group count", "|453=3|448=A|452=1|448=B|452=3", "453", "16"],
    ["a wrong count in a nested group", "|453=1|448=A|802=2|523=X", "802", "16"],
    ["an entry that begins wrongly", "|453=1|447=D|448=A", "447", "15"],
  ])("%s", async (_, more, tag, reason) => {
    expect(await (await client(false, "FIX.4.4")).ask(buy(more))).toMatchObject([ACCEPTED]);
    const answers = await (await client(true, "FIX.4.4")).ask(buy(more), buy());
    expect(answers).toMatchObject([{ 35: "3", 45: "2", 371: tag, 372: "D", 373: reason }, ACCEPTED]);
  });

  it("14b: a required tag that the simulator has no use for", async () => {
    const order = buy().replace("|21=1", "");
    expect(await (await client(false)).ask(order)).toMatchObject([ACCEPTED]);
    expect(await (await client(true)).ask(order)).toMatchObject([{ 35: "3", 371: "21", 373: "1" }]);
  });

  it.each([
    ["2o: a SendingTime in the past", () => `34=2|52=${now(-125)}`],
    ["2o: a SendingTime in the future", () => `34=2|52=${now(125)}`],
    ["2f: an OrigSendingTime after the SendingTime", () => `34=1|52=${now()}|43=Y|122=${now(10)}`],
  ])("%s", async (_, header) => {
    const [lenient, strict] = [await client(false), await client(true)];
    for (const peer of [lenient, strict]) sendRaw(peer, `35=0|49=CLIENT|56=ENGINE|${header()}`);
    lenient.seq = header().startsWith("34=1") ? 2 : 3;
    expect(await lenient.ask()).toEqual([]);
    await strict.closed;
    expect(strict.received.slice(1)).toMatchObject([{ 35: "3", 373: "10" }, { 35: "5" }]);
  });

  it("2g: a PossDup with no OrigSendingTime, which does not use up a number", async () => {
    const peer = await client(true);
    peer.send("35=0|43=Y", 1);
    peer.send(`35=0|43=Y|122=${now(-1)}`, 1);
    expect(await peer.ask()).toMatchObject([{ 35: "3", 45: "1", 371: "122", 373: "1" }]);
  });

  it("2t: a third field other than MsgType, which is ignored", async () => {
    const [lenient, strict] = [await client(false), await client(true)];
    for (const peer of [lenient, strict]) sendRaw(peer, `34=#|35=1|49=CLIENT|56=ENGINE|52=${now()}|112=early`);
    strict.seq--;
    expect([await lenient.ask(), await strict.ask()]).toMatchObject([[{ 112: "early" }], []]);
  });

  it.each([
    ["a stale SendingTime", wire("35=A|49=A|56=B|34=1|52=20010101-00:00:00|98=0|108=30")],
    ["a wrong length", wire(`35=A|49=A|56=B|34=1|52=${now()}|98=0|108=30`).replace(/9=\d+/, "9=40")],
  ])("1d: a Logon with %s", async (_, logon) => {
    const peer = await dial(await serve(undefined, { config: { strict: true } }));
    peer.socket.write(logon);
    await peer.closed;
    expect(peer.received.map((message) => message[35])).not.toContain("A");
  });
});

it.each([
  ["21: an empty group", "|453=0"],
  ["nested groups", "|453=2|448=A|447=D|452=1|802=2|523=X|803=1|523=Y|803=2|448=B|447=D|452=3"],
  ["the simulator's own tags and Cboe's values", "|9303=B|9479=I|59=R|110=0|111=0|18=1"],
])("takes %s in strict mode", async (_, more) => {
  expect(await (await client(true, "FIXT.1.1")).ask(buy(more))).toMatchObject([ACCEPTED]);
});

describe("as a Cboe port", () => {
  const from = (message) => message.replace(/^35=\w+/, "$&|50=DESK|57=TEST");
  const cboe = async (logon = from(LOGON)) =>
    logOn(await serve(undefined, { config: { strict: "cboe" } }), "CLIENT", logon);
  const ask = async (peer, message) => {
    peer.send(from(message));
    return peer.next();
  };

  it("needs the SubIDs and a capacity, and says them back", async () => {
    expect((await cboe(LOGON)).received).toMatchObject([{ 35: "5", 58: expect.stringContaining("lacks tag 50") }]);
    const peer = await cboe();
    expect(peer.received).toMatchObject([{ 35: "A", 50: "TEST", 57: "DESK" }]);
    expect(await ask(peer, buy())).toMatchObject({ 35: "3", 371: "47", 373: "1" });
    expect(await ask(peer, buy("|47=P|7692=X"))).toMatchObject({ ...ACCEPTED, 47: "P", 50: "TEST", 57: "DESK" });
  });

  it("takes a replace with no symbol, and a cancel by OrderID", async () => {
    const peer = await cboe();
    const { 37: orderId } = await ask(peer, buy("|47=P"));
    expect(await ask(peer, "35=G|11=b|41=a|38=200|44=10.01")).toMatchObject({ 150: "5", 55: "XYZ", 151: "200" });
    expect(await ask(peer, "35=F|11=c|37=other")).toMatchObject({ 35: "9", 102: "1" });
    expect(await ask(peer, `35=F|11=d|37=${orderId}`)).toMatchObject({ 150: "4", 11: "d", 41: "b" });
  });

  it("takes OrdType P only with the pegs that go with it", async () => {
    const peer = await cboe();
    peer.send(from('35=U1|20001={"type":"quote","symbol":"XYZ","bid":"9.00","ask":"11.00"}'));
    expect(await ask(peer, buy("|47=P|18=d").replace("40=2", "40=P"))).toMatchObject({ 35: "3", 371: "40" });
    expect(await ask(peer, buy("|47=P|18=d"))).toMatchObject(ACCEPTED);
    expect(await ask(peer, buy("|47=P|18=M", "b").replace("40=2", "40=P"))).toMatchObject(ACCEPTED);
  });
});
