import { describe, expect, it } from "vitest";
import { formatClock } from "../../oracles/market/time.js";
import { rulebookNamed } from "../../oracles/rulebooks.js";
import { toEastern } from "./eastern.js";
import { LogRecord } from "./log/record.js";
import { readFixLog } from "./log.js";
import { VENUE_TAGS } from "./tags.js";
import { open, recording, serve, wire } from "./testing/peer.js";
import { cancel, itemsOf, order, replace, session, told } from "./testing/sessions.js";

/** Writes a log from lines such as `A> 35=D|...` (A to the engine) and `A< 35=8|...`. `34=` and `52=` may be given. */
function* logOf(script) {
  const next = new Map();
  for (const entry of script) {
    const [, client, arrow, type, rest] = /^(\w+)([<>]) (35=\w+)(.*)$/.exec(entry);
    const given = /\|34=(\d+)/.exec(rest)?.[1];
    const seq = Number(given ?? next.get(client + arrow) ?? 1);
    if (!rest.includes("|43=Y")) next.set(client + arrow, seq + 1);
    const route = arrow === ">" ? `49=${client}|56=EX` : `49=EX|56=${client}`;
    const time = rest.includes("|52=") ? "" : "|52=20251202-15:00:00.000";
    yield wire(`${type}|${route}${given ? "" : `|34=${seq}`}${time}${rest}`);
  }
}
const log = (...script) => [...logOf(script)];
const buy = (id, qty, price, from = "A") => `${from}> 35=D|11=${id}|55=ABC|54=1|38=${qty}|40=2|44=${price}`;
const sell = (...terms) => buy(...terms).replace("54=1", "54=2");
const ack = (id, to = "A") => `${to}< 35=8|11=${id}|150=0`;
const fill = (id, qty, price, to = "A") => `${to}< 35=8|11=${id}|150=2|32=${qty}|31=${price}`;

const steps = async (lines, config) =>
  (await itemsOf(lines, config))
    .filter(({ type }) => type === "step")
    .map(({ line, answer }) => `${line}: ${told(answer)}`);

const TRADE = log(buy("b", 1, 101), ack("b"), sell("s", 1, 100), ack("s"), fill("b", 1, 100), fill("s", 1, 100));
const TRADE_STEPS = ["1: accepted b", "3: accepted s, b>s 1@100"];

describe("the forms of a log", () => {
  it("gives a start, a security and each step with its line and Eastern time", async () => {
    const time = 10 * 3600e9;
    expect(await itemsOf(TRADE.slice(0, 2), { settings: { replacePriority: "always-lose" } })).toMatchObject([
      {
        type: "start",
        line: 1,
        start: {
          type: "start",
          rulebook: "price-time",
          date: "2025-12-02",
          securities: [],
          settings: { replacePriority: "always-lose" },
        },
      },
      { type: "security", security: { symbol: "ABC" } },
      {
        type: "step",
        line: 1,
        event: { ...order("b", "buy", 1, "101"), time },
        answer: { reports: [{ type: "accepted", id: "b" }] },
      },
    ]);
  });

  it.each([
    ["SOH", (line) => line],
    ["bars", (line) => line.replaceAll("\x01", "|")],
    ["carets", (line) => line.replaceAll("\x01", "^A")],
    ["no last delimiter", (line) => line.replaceAll("\x01", "|").slice(0, -1)],
    ["QuickFIX's prefix", (line) => `20251202-15:00:00.000123456 : ${line}`],
    ["another printed delimiter", (line) => line.replaceAll("\x01", " <SOH> ")],
    ["spaces, with a remark after", (line) => `${line.replaceAll("\x01", " ")} took 3 ms`],
    ["JSON", (line) => JSON.stringify({ type: "fix", message: line, size: 9 })],
    ["JSON in JSON", (line) => JSON.stringify({ log: JSON.stringify({ message: line }) })],
    ["no length and no checksum", (line) => line.replace(/\b9=\d+.|10=\d+.$/g, "")],
    ["a screen log's brackets", (line) => `  (${line})`],
  ])("reads %s", async (_, form) => {
    expect(await steps(TRADE.map(form))).toEqual(TRADE_STEPS);
  });

  it("reads several messages on a line, remarks between, and text with bars and accents", async () => {
    const refused = log(buy("é", 0, 1), "A< 35=8|11=é|150=8|58=größe¦null");
    expect(await steps(["Session started", TRADE.join(""), "bye"])).toEqual([
      "2: accepted b",
      "2: accepted s, b>s 1@100",
    ]);
    const barred = refused.map((line) => line.replaceAll("\x01", "|").replace("¦", "||"));
    expect((await itemsOf(barred, { verifyLogs: false }))[2].answer.reports).toEqual([
      { type: "rejected", id: "é", reason: "größe||null" },
    ]);
    expect(await steps(refused)).toEqual(["1: rejected é"]);
  });

  it.each([
    ["20250701-13:30:00", "2025-07-01 09:30:00.000"],
    ["20251202-14:30:00.123456789", "2025-12-02 09:30:00.123456789"],
    ["20250309-06:59:59.999", "2025-03-09 01:59:59.999"],
    ["20250309-07:00:00", "2025-03-09 03:00:00.000"],
    ["20251102-06:00:00", "2025-11-02 01:00:00.000"],
    ["20260101-04:59:59", "2025-12-31 23:59:59.000"],
    ["20260101-05:00:00", "2026-01-01 00:00:00.000"],
    ["20161231-23:59:60", "2016-12-31 18:59:59.999999999"],
  ])("%s UTC is %s in New York", (utc, eastern) => {
    const { date, time } = toEastern(utc);
    expect(`${date} ${formatClock(time)}`).toBe(eastern);
  });

  it("begins a session at midnight in New York, not in UTC, and never lets time go back", async () => {
    const at = (id, time) => [`${buy(id, 1, 1)}|52=${time}`, ack(id)];
    const times = ["20251202-23:00:00", "20251203-01:00:00", "20251203-00:59:59", "20251203-14:30:00"];
    const items = await itemsOf(log(...times.flatMap((time, index) => at(`o${index % 3}`, time))));
    expect(items.map((item) => item.start?.date ?? item.security?.symbol ?? formatClock(item.event.time))).toEqual([
      ...["2025-12-02", "ABC", "18:00:00.000", "20:00:00.000", "20:00:00.000"],
      ...["2025-12-03", "ABC", "09:30:00.000"],
    ]);
  });
});

describe("what is asked and answered", () => {
  it("matches answers that come after later requests", async () => {
    const requests = [buy("b", 2, 101), sell("s", 1, 100), "A> 35=F|11=c|41=b"];
    const answers = [ack("b"), fill("b", 1, 101), ack("s"), fill("s", 1, 101), "A< 35=8|11=c|41=b|150=4|38=2|14=1"];
    expect(await steps(log(...requests, ...answers))).toEqual([
      "1: accepted b",
      "2: accepted s, b>s 1@101",
      "3: cancelled b 1",
    ]);
  });

  it("keeps several clients' ids apart, in the order in which the engine took them", async () => {
    const script = [
      sell("x", 1, 100),
      buy("x", 1, 101, "B"),
      ack("x", "B"),
      ack("x"),
      fill("x", 1, 101),
      fill("x", 1, 101, "B"),
    ];
    expect(await steps(log(...script, fill("x", 1, 101, "COPY")))).toEqual([
      "2: accepted B/x",
      "1: accepted x, B/x>x 1@101",
    ]);
  });

  it("maps a chain of replaces to the first id", async () => {
    const change = (id, orig, qty) => [
      `A> 35=G|11=${id}|41=${orig}|55=ABC|54=1|38=${qty}|40=2|44=5`,
      `A< 35=8|11=${id}|41=${orig}|150=5|151=0`,
    ];
    const script = [
      buy("a", 9, 5),
      ack("a"),
      ...change("b", "a", 7),
      sell("s", 3, 5),
      fill("s", 3, 5),
      fill("b", 3, 5),
      ...change("c", "b", 2),
    ];
    expect(await steps(log(...script))).toEqual([
      "1: accepted a",
      "3: replaced a",
      "5: accepted s, a>s 3@5",
      "8: replaced a, cancelled a 4",
    ]);
  });

  it("drops duplicates, and puts a resent message back in its place", async () => {
    const resent = [`${ack("b")}|34=1|43=Y`, `${ack("s")}|34=2|43=Y`, `${fill("b", 1, 100)}|34=3|43=Y`];
    const script = [
      "A< 35=0|34=0",
      buy("b", 1, 101),
      sell("s", 1, 100),
      `${ack("s")}|34=2`,
      fill("b", 1, 100),
      "A> 35=2|7=1|16=0",
    ];
    expect(await steps(log(...script, ...resent, fill("s", 1, 100)))).toEqual([
      "2: accepted b",
      "3: accepted s, b>s 1@100",
    ]);
    expect(await steps(TRADE.flatMap((line) => [line, line]))).toEqual(["1: accepted b", "5: accepted s, b>s 1@100"]);
  });

  it("tells silence once later requests are answered, but not at the end of the log", async () => {
    const script = ["A> 35=F|11=c|41=nothing", buy("lost", 1, 1), buy("a", 1, 1), ack("a"), buy("last", 1, 1)];
    expect(await steps(log(...script))).toEqual(["1: rejected nothing", "2: ", "3: accepted a"]);
  });

  it("tells a cancel that nobody asked for as a cancel, unless the order could not rest", async () => {
    const script = [
      buy("a", 1, 1),
      ack("a"),
      `${buy("i", 2, 1)}|59=3`,
      ack("i"),
      "A< 35=8|11=i|150=4",
      "A< 35=8|11=a|150=C",
    ];
    expect(await steps(log(...script))).toEqual(["1: accepted a", "3: accepted i, cancelled i 2", "6: cancelled a 1"]);
  });

  it.each([
    ["a session reject", [buy("x", 1, 1), "A< 35=3|45=1|373=1"]],
    ["a business reject by ClOrdID", [buy("x", 1, 1), "A< 35=j|379=x|380=0"]],
    ["a risk limit", [buy("x", 1, 1), "A< 35=8|11=x|150=8|103=3"]],
    ["an order type that the engine need not have", [`${buy("x", 1, 1)}|59=3`, "A< 35=8|11=x|150=8"]],
    ["an order type that we do not model", [`${buy("x", 1, 1)}|59=7`, "A< 35=8|11=x|150=8"]],
    ["an order lost with its connection", [buy("x", 1, 1), "A> 35=A|108=30"]],
  ])("does not hold %s against the engine", async (_, script) => {
    expect(await steps(log(...script, buy("a", 1, 1), ack("a")))).toEqual(["3: accepted a"]);
  });

  it("keeps the rejection of a plain order, or of any if the features are known", async () => {
    const rejected = "A< 35=8|11=x|150=8";
    expect(await steps(log(buy("x", 1, 1), rejected))).toEqual(["1: rejected x"]);
    expect(await steps(log(`${buy("x", 1, 1)}|59=3`, rejected), { features: ["ioc"] })).toEqual(["1: rejected x"]);
  });

  it("reads back a run against a stock gateway", async () => {
    const { port, lines } = await recording(await serve([rulebookNamed("price-time")]));
    const events = [
      order("a", "buy", 5, "10"),
      replace("a", { qty: 4 }),
      order("b", "sell", 1, "9"),
      cancel("b"),
      cancel("a"),
    ];
    const [{ answers }] = await (await open(port, { peer: "stock" })).play([session(events)]);
    const anonymous = (answer) => answer.reports.map(({ id, maker, taker, reason, ...rest }) => rest);
    const read = (await itemsOf(lines)).filter(({ type }) => type === "step");
    expect(read.map(({ answer }) => anonymous(answer))).toEqual(answers.map(anonymous));
  });

  it("passes steps on long before the log ends", async () => {
    let read = 0;
    function* script() {
      for (let n = 0; ; n++)
        yield* [buy(`b${n}`, 1, 1), ack(`b${n}`), sell(`s${n}`, 1, 1), fill(`b${n}`, 1, 1), fill(`s${n}`, 1, 1)];
    }
    async function* endless() {
      for (const text of logOf(script())) yield { texts: [text], line: ++read };
    }
    let last = null;
    for await (const items of readFixLog([{ file: "fix.log", batches: endless() }], new LogRecord(VENUE_TAGS))) {
      last = items.find(({ line }) => line > 30_000);
      if (last) break;
    }
    expect(told(last.answer)).toBe("accepted b6000");
    expect(read - last.line).toBeLessThan(10_000);
  });
});

describe("what cannot be used", () => {
  const withLine = (number, change) => TRADE.map((line, index) => (index + 1 === number ? change(line) : line));
  const OTHER = log(buy("x", 1, 1, "B").replace("ABC", "XYZ"), ack("x", "B"));

  it.each([
    ["a lost end", withLine(6, (line) => line.slice(0, 50)), "damaged", /^fix.log:6 .*cut short/],
    ["a lost beginning", withLine(2, (line) => line.slice(20)), "damaged", /^fix.log:2 .*beginning is lost/],
    [
      "a message on the heels of a cut one",
      withLine(3, (line) => line.slice(0, 45) + line),
      "damaged",
      /^fix.log:3 .*cut short/,
    ],
    ["no delimiters", withLine(6, (line) => line.replaceAll("\x01", "")), "damaged", /^fix.log:6 .*delimiters/],
    ["a bad quantity", log(buy("a", "many", 1), ack("a")), "paused", /^fix.log:1 .*whole number in tag 38/],
    ["a request with no answer", log(buy("a", 1, 1)), "requests", /^fix.log:1 .*no answer/],
    ["one side of a trade", TRADE.slice(0, 5), "paused", /^fix.log:1 .*no equal fill/],
    ["fills that disagree", [...TRADE.slice(0, 5), ...log(`${fill("s", 1, 101)}|34=4`)], "paused", /no equal fill/],
    [
      "a fill of an unknown order",
      TRADE.slice(2).map((line) => line.replace("11=b", "11=b\x0155=ABC")),
      "paused",
      /^fix.log:1 .*not in the log/,
    ],
    ["a busted trade", log(buy("a", 1, 1), `${fill("a", 1, 1)}|20=1`), "reports", /^fix.log:2 .*busts/],
  ])("notes %s with its line, and goes on", async (_, lines, sort, note) => {
    const record = new LogRecord(VENUE_TAGS);
    const items = await itemsOf([...lines, ...OTHER], {}, record);
    expect(record.omissions[sort].listed.map(({ first, reason }) => `${first} ${reason}`)).toEqual([
      expect.stringMatching(note),
    ]);
    expect(told(items.at(-1).answer)).toBe("accepted B/x");
  });

  it.each([
    [undefined, 1, 0],
    [false, 0, 0],
    [true, 0, 1],
  ])(
    "with verifyLogs %s, an edited line is noted %i times and skipped %i times",
    async (verifyLogs, noted, skipped) => {
      const record = new LogRecord(VENUE_TAGS);
      await itemsOf(
        withLine(3, (line) => line.replace("44=100", "44=1")),
        { verifyLogs },
        record,
      );
      expect([record.omissions.wrongCheckSums.count, record.omissions.damaged.total]).toEqual([noted, skipped]);
    },
  );

  it("gives up a test build's session at a damaged line, and takes up its next", async () => {
    const { port, lines } = await recording(await serve([rulebookNamed("price-time")]));
    const sessions = ["a", "b"].map((id) => session([order(id, "buy", 1, "10"), cancel(id)]));
    await (await open(port)).play(sessions);
    const place = lines.findIndex((line) => line.includes("150=4"));
    const items = await itemsOf(lines.with(place, lines[place].slice(0, 60)));
    expect(items.map(({ type, answer }) => (answer ? told(answer) : type))).toEqual([
      ...["start", "accepted a"],
      ...["start", "accepted b", "cancelled b 1"],
    ]);
  });

  it("takes the time of the message before for one that has none", async () => {
    const items = await itemsOf(log(buy("a", 1, 1), ack("a"), `${buy("b", 1, 1)}|52=20250230-10:00:00`, ack("b")));
    expect(formatClock(items.at(-1).event.time)).toBe("10:00:00.000");
  });

  it("finds an order that a cancel or a report names by its OrderID alone", async () => {
    const script = [buy("a", 1, 1), `${ack("a")}|37=7`, buy("b", 2, 1), `${ack("b")}|37=8`, "A> 35=F|11=c|37=7"];
    const answers = ["A< 35=8|11=c|37=7|150=4", "A< 35=8|37=8|150=4"];
    expect((await steps(log(...script, ...answers))).slice(2)).toEqual(["5: cancelled a 1", "7: cancelled b 2"]);
  });
});
