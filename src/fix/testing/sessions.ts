import { dollars } from "../../../oracles/market/price.js";
import { HOUR } from "../../../oracles/market/time.js";
import { LogRecord } from "../log/record.js";
import { readFixLog } from "../log.js";
import { venueTags } from "../tags.js";

const TIME = 10 * HOUR;

export const order = (id, side, qty, price, terms = {}) => ({
  type: "order",
  time: TIME,
  id,
  symbol: "ABC",
  side,
  qty,
  ...(price === undefined ? {} : { price: dollars(price) }),
  ...terms,
});
export const cancel = (id) => ({ type: "cancel", time: TIME, id });
export const replace = (id, terms) => ({ type: "replace", time: TIME, id, ...terms });

export const session = (events, rulebook = "price-time") => ({
  start: { type: "start", rulebook, date: "2025-12-02", securities: [{ symbol: "ABC" }] },
  events,
});

/** An answer in a few words for each report: `accepted b`, `a>b 1@101`. */
export const told = ({ reports }) =>
  reports
    .map((report) =>
      report.type === "trade"
        ? `${report.maker}>${report.taker} ${report.qty}@${report.price / 1e6}`
        : [report.type, report.id, report.qty].join(" ").trim(),
    )
    .join(", ");

/** Answers less what the protocol says is no difference: reasons, and the order of reports other than trades. */
export const comparable = (answers) =>
  answers.map(({ reports, book, depth }) => ({
    trades: reports.filter(({ type }) => type === "trade"),
    others: reports
      .filter(({ type }) => type !== "trade")
      .map(({ reason, ...report }) => JSON.stringify(Object.entries(report).sort()))
      .sort(),
    book,
    depth,
  }));

/** All the items of a log that is given as its lines. */
export async function itemsOf(lines, config, record = new LogRecord(venueTags(config?.tags))) {
  async function* batches() {
    yield { texts: lines.map((text) => Buffer.from(text).toString("latin1")), line: 1 };
  }
  const items = [];
  for await (const some of readFixLog([{ file: "fix.log", batches: batches() }], record, config)) items.push(...some);
  return items;
}
