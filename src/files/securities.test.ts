import { expect, test } from "vitest";
import { readSecurities } from "./securities.js";
import { fileOf, refusal, SAVED_AS } from "./testing/files.js";

const read = (...lines) => readSecurities(fileOf(lines.join("\n")));

const OWN = "symbol,tier,roundLot,pilotGroup,pauseTrigger,previousClose\nQQA,2,40,G3,9.5,1234.56\nQQB PR A,,,,,\n";
const SECURITIES = [
  { symbol: "QQA", tier: 2, roundLot: 40, pilotGroup: "G3", pauseTrigger: "9.5", previousClose: 1_234_560_000 },
  { symbol: "QQB PR A" },
];

test.each(Object.entries(SAVED_AS))("our own columns, saved as %s, with any delimiter", (_, save) => {
  for (const delimiter of ",;\t|")
    expect(readSecurities(fileOf(save(OWN.replaceAll(",", delimiter))))).toEqual(SECURITIES);
});

test("a spreadsheet's titles, headings, number formats, remarks and trailers", () => {
  expect(
    read(
      "sep=;",
      'Symbol, list of 12" records',
      "",
      "SYMBOL; Tier ;Round Lot;pilot_group;Pause trigger (%);Previous Close;Remarks;",
      ' "QQA" ;2.0;4.00E+01;g3;9,5 %;$1.234,56;"one; two";',
      ";;;;;;see above;",
      "QQB PR A",
      "Total;;40",
      "2 rows",
      "-----",
    ),
  ).toEqual(SECURITIES);
});

test("Nasdaq's directory, with names in a legacy code page", () => {
  const text = [
    "Symbol|Security Name|Market Category|Test Issue|Financial Status|Round Lot Size|ETF|NextShares",
    'QQA|Soci\xe9t\xe9 "Quux", Inc. - Common Stock|Q|N|N|40|N|N',
    "NA|Total|S|N|N|100|N|N",
    "TOTAL|Total Quux|S|N|N|10|N|N",
    "File Creation Time: 0102202618:00|||||||",
    "|||||||",
  ].join("\r\n");
  expect(readSecurities(fileOf(Buffer.from(text, "latin1")))).toEqual([
    { symbol: "QQA", roundLot: 40 },
    { symbol: "NA", roundLot: 100 },
    { symbol: "TOTAL", roundLot: 10 },
  ]);
});

test("FINRA's Tick Pilot list, with its columns in any order", () => {
  const rows = [
    ["Ticker_Symbol", "Security_Name", "Listing_Exchange", "Effective_Date", "Tick_Size_Pilot_Program_Group"],
    ["QQA B", "Quux, Inc. Class B", "N", "20161003", "G2"],
    ["QQC", "Quuz Corp.", "Q", "20161003", "C"],
    ["END_FILE", "20161004", "2", "", ""],
  ];
  const securities = [
    { symbol: "QQA B", pilotGroup: "G2" },
    { symbol: "QQC", pilotGroup: "C" },
  ];
  expect(read(...rows.map((row) => row.join("|")))).toEqual(securities);
  expect(read(...rows.map((row) => row.toReversed().join("|")))).toEqual(securities);
});

test("one column, from two files joined", () => {
  expect(read("ticker", "QQA", "ticker", "__proto__")).toEqual([{ symbol: "QQA" }, { symbol: "__proto__" }]);
});

test.each([
  ["", "1: the file is empty"],
  ["QQA,100", '1: no header with a "symbol" column'],
  ["title\nsymbol,tier\n", "2: no securities follow the header"],
  ["symbol,roundLto\nQQA,1", '1: unknown column "roundLto"; did you mean "roundLot"?'],
  ["symbol,Lot Size\nQQA,1", '1: unknown column "Lot Size"; did you mean "roundLot"?'],
  ["symbol,ticker\nQQA,QQB", "1: two columns give the symbol"],
  ["symbol\nQQA\n\nQQA", '4: "QQA" is already listed on line 2'],
  ["symbol,tier\n,1", "2: symbol is missing"],
  ["symbol,tier\nQQA,3", "2: tier cannot be 3; it must be one of 1, 2"],
  ["symbol,roundLot\nQQA,0", "2: roundLot must be 1 or more"],
  ["symbol;roundLot\nQQA;1.000", '2: roundLot must be a number, not "1.000"'],
  ["symbol;previousClose\nQQA;1,234", '2: previousClose must be a plain decimal, such as "10.05", not "1,234"'],
  ["symbol,previousClose\nQQA,1,234.50", '2: "234.50" is in a column with no heading'],
  ['symbol,tier\nQQA,1\n"QQB,1\nQQC,1', "3: a quote is opened and never closed"],
  [Buffer.from("symbol\nQ\xe9", "latin1"), "2: symbol is not valid UTF-8"],
  ["symbol\nQ\x01A", "2: symbol holds a control character"],
])("a bad table is refused with its line and cause (%#)", (content, cause) => {
  expect(refusal(readSecurities, content).slice(0, cause.length)).toBe(cause);
});
