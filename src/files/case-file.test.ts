import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hostileText } from "../../reports/testing/results.js";
import { packageFile } from "../package.js";
import { formatCase, readCase } from "./case-file.js";
import { caseLineParser, formatCaseLine } from "./case-line.js";
import { fileOf, refusal, SAVED_AS } from "./testing/files.js";

const START = '{"type":"start","rulebook":"price-time","date":"2025-12-01","securities":[{"symbol":"ABC"}]}';
const order = (more = "") =>
  `{"type":"order","time":"09:45:00.002","id":"a","symbol":"ABC","side":"buy","qty":100${more}}`;
const caseOf = (...lines) => readCase(fileOf(lines.join("\n")));
const eventOf = (line) => caseOf(START, line).sessions[0].steps[0].event;
const withoutLines = (read) => ({
  ...read,
  sessions: read.sessions.map(({ start, steps }) => ({ start, steps: steps.map(({ line: _, ...step }) => step) })),
});

test.each(Object.entries(SAVED_AS))("a case saved as %s reads to its values", (_, save) => {
  const start = START.replace("{", '{"title":"Café","clauses":["book.ioc"],"close":"13:00:00",');
  const text = `${start}\n\n${order(',"price":10.05,"expect":{"book":{"a":{"price":10.050}}}')}\n`;
  const event = {
    type: "order",
    time: 35_100_002_000_000,
    id: "a",
    symbol: "ABC",
    side: "buy",
    qty: 100,
    price: 10_050_000,
    book: true,
  };
  expect(readCase(fileOf(save(text)))).toEqual({
    title: "Café",
    clauses: ["book.ioc"],
    sessions: [
      {
        start: { ...JSON.parse(START), close: 46_800_000_000_000 },
        steps: [{ event, expect: { book: { a: { price: 10_050_000 } } }, line: 3 }],
      },
    ],
  });
});

test("a bare number never passes through a float", () => {
  expect(eventOf(order(',"price":999999.999999')).price).toBe(999_999_999_999);
  expect(eventOf(order(',"price":1e-05')).price).toBe(10);
  const firm = '{"type":"firm","time":0,"firm":"F","symbols":[],"netCapital":12345678901234567890.10}';
  expect(eventOf(firm).netCapital).toBe("12345678901234567890.10");
  expect(eventOf(order(',"instructions":{"price":5}')).instructions).toEqual({ price: 5 });
});

test("orders that an engine must reject are still well-formed", () => {
  expect(eventOf(order(',"price":"-1"').replace("100", "0"))).toMatchObject({ qty: 0, price: -1_000_000 });
  expect(eventOf(order())).not.toHaveProperty("price");
});

test("queues imply the book", () => expect(eventOf(order(',"expect":{"queues":[["a"]]}')).book).toBe(true));

test("a further start resets the clock and the symbols", () => {
  const later = '{"type":"sale","time":1,"symbol":"XYZ","price":"1"}';
  const { sessions } = caseOf(START, order(), START.replace("ABC", "XYZ"), later);
  expect(sessions.map(({ steps }) => steps.map(({ line }) => line))).toEqual([[2], [4]]);
});

test.each([
  [[], "1: the file is empty"],
  [[order()], '1: the first line must have the type "start"'],
  [[START.replace("12-01", "02-29")], '1: date must be a day of the calendar, such as "2025-12-01", not "2025-02-29"'],
  [[START.replace("}]", '},{"symbol":"ABC"}]')], "1: securities[1].symbol is listed twice"],
  [[START, order(',"prise":"1"')], '2: unknown field "prise"; did you mean "price"?'],
  [[START, order().replace("qty", "qyt")], '2: unknown field "qyt"; did you mean "qty"?'],
  [[START, order(',"qty":1')], '2: the field "qty" is given twice'],
  [[START, order().replace("order", "ordre")], '2: type cannot be "ordre"; did you mean "order"?'],
  [[START, "{}"], "2: type is missing"],
  [[START, "null"], "2: the value must be an object, not null"],
  [[START, order(',"tif":"gtc"')], '2: tif cannot be "gtc"; it must be one of "day", "ioc", "fok"'],
  [[START, order(',"price":10.0500000000000001')], "2: price must be below 1,000,000, with at most six decimals"],
  [[START, order(',"price":"1000000"')], "2: price must be below 1,000,000"],
  [[START, order(',"price":"10,05"')], '2: price must be a plain decimal, such as "10.05", not "10,05"'],
  [[START, order().replace("09:45", "24:00")], "2: time must be a clock time"],
  [[START, '{"type":"clock"}'], "2: time is missing"],
  [[START, order(), "", order().replace(".002", ".001")], "4: time goes back, from 09:45:00.002 to 09:45:00.001"],
  [
    [START, order().replace("ABC", "abc")],
    '2: the symbol "abc" is not among the securities of start; did you mean "ABC"?',
  ],
  [[START, '{"type":"firm","time":0,"firm":"F","symbols":["XYZ"]}'], '2: the symbol "XYZ" is not among'],
  [[START, order(',"expect":{"trade":[]}')], '2: expect: unknown field "trade"; did you mean "trades"?'],
  [
    [START, order(',"expect":{"absent":[{"type":"trade","id":"a"}]}')],
    "2: expect.absent[0] has fields that no one report has",
  ],
  [[START, order(',"expect":{"absent":[{"symbol":"XYZ"}]}')], '2: the symbol "XYZ" is not among'],
  [[START, order(',"book":false,"expect":{"book":{}}')], "2: book is false, but expect needs the book"],
  [[START, order().slice(0, -1)], "2: not valid JSON: expected }, at the end"],
])("a bad case is refused with its line and cause (%#)", (lines, cause) => {
  expect(refusal(readCase, lines.join("\n")).slice(0, cause.length)).toBe(cause);
});

test("every worked case reads, and survives a round trip", () => {
  const folder = packageFile("properties");
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".jsonl"));
  expect(names.length).toBeGreaterThan(70);
  for (const name of names) {
    const read = readCase(join(folder, name));
    expect(withoutLines(readCase(fileOf(formatCase(read)))), name).toEqual(withoutLines(read));
  }
});

test("a round trip keeps any id, time and price", () => {
  const path = fileOf("");
  const times = fc.integer({ min: 0, max: 86_399_999_999_999 });
  const prices = fc.integer({ min: -999_999_999_999, max: 999_999_999_999 });
  const survives = fc.property(hostileText, times, prices, (id, time, price) => {
    const start = { ...JSON.parse(START), close: time, securities: [{ symbol: id, previousClose: price }] };
    const event = {
      type: "order",
      time,
      id,
      symbol: id,
      side: "buy",
      qty: 1,
      price,
      instructions: { [id]: id },
      book: true,
    };
    const book = { [id]: { price, displayPrice: null } };
    const trades = [{ maker: id, taker: id, price, qty: 1 }];
    const steps = [{ event, expect: { trades, reports: [{ price }], absent: [{ id }], book, queues: [[id]] } }];
    const written = {
      title: id,
      clauses: [id],
      sessions: [
        { start, steps },
        { start, steps: [] },
      ],
    };
    writeFileSync(path, formatCase(written));
    const read = withoutLines(readCase(path));
    expect(read).toEqual(written);
    expect(Object.keys(read.sessions[0].steps[0].expect.book)).toEqual([id]);
  });
  fc.assert(survives, { seed: 1, numRuns: 200, examples: [["__proto__", 0, 0]] });
});

test("a trace's lines carry the engine's hello and answers", () => {
  const parse = caseLineParser("trace");
  const hello = {
    engine: "acme",
    version: "1",
    rulebooks: ["price-time"],
    features: [],
    settings: {},
    maxPrice: 5_000_000,
  };
  const answer = { reports: [{ type: "trade", maker: "b", taker: "a", price: 1_500_000, qty: 1 }], book: [] };
  for (const written of [
    { start: JSON.parse(START), hello },
    { event: eventOf(order()), answer },
  ]) {
    expect(parse({ text: formatCaseLine(written), line: 1 })).toEqual(written);
  }
});
