import { type Answer, answerOf, type BookRow, type DepthLevel, type Report } from "../../oracles/market/answers.js";
import { SIDES, type Views } from "../../oracles/market/events.js";
import { BadReply, type Fields, fields, isFields, list, oneOf, price, shares, text, wrongKind } from "./fields.js";
import type { Line } from "./lines.js";

// Every reply of a run passes through here, so the checks are written out rather than left to a schema.

const TYPES = ["accepted", "trade", "cancelled", "rejected", "replaced", "routed", "obligation", "standing"] as const;
const STATUSES = ["met", "breached", "suspended", "off"] as const;
const GROUNDS = ["net-capital", "no-trader", "no-clearing"] as const;
const REASON_CHARACTERS = 200;

/** Reads a line as a JSON object that has a `seq`. Throws `BadReply`, as all here do. */
export function parseReply(line: Line): Fields & { readonly seq: number } {
  if (typeof line !== "string") throw new BadReply(`The engine sent a line that ${line.problem}.`);
  let reply: unknown;
  try {
    reply = JSON.parse(line);
  } catch {
    throw new BadReply(whyNotJson(line.trim()));
  }
  if (!isFields(reply)) throw wrongKind("The reply", reply, 'an object with "seq" and "reports"');
  if (typeof reply.seq === "number") return reply as Fields & { seq: number };
  const advice = reply.seq === undefined ? "echo it, and if this line is a log, write it to stderr" : undefined;
  throw wrongKind('The reply\'s "seq"', reply.seq, "the request's number", advice);
}

function whyNotJson(line: string): string {
  if (line === "") return "The engine sent an empty line: end each reply with exactly one newline.";
  if (line.startsWith("{")) {
    return "The engine sent a line that is not valid JSON: each reply must be one whole object on one line.";
  }
  return "The engine sent a line that is not JSON: if it is a log, write it to stderr, since stdout is for replies.";
}

/** Reads the answer to an event. A view that was not asked for is ignored, like any unknown field. */
export function decodeAnswer(reply: Fields, wants: Views): Answer {
  const reports = list(reply.reports, 'The reply\'s "reports"').map(decodeReport);
  const book = wants.book ? viewIn(reply, "book").map(decodeRow) : undefined;
  return answerOf(reports, book, wants.depth ? viewIn(reply, "depth").map(decodeLevel) : undefined);
}

function viewIn(reply: Fields, name: keyof Views): readonly unknown[] {
  if (reply[name] != null) return list(reply[name], `The reply's "${name}"`);
  throw new BadReply(
    `The reply has no "${name}", though the engine declares that feature and the event asked for it: send [] if it is empty.`,
  );
}

export function checkStartReply(reply: Fields): void {
  if (list(reply.reports, 'The reply\'s "reports"').length > 0) {
    throw new BadReply('The reply to "start" has reports: wipe the last session without reporting on it.');
  }
}

function decodeReport(item: unknown): Report {
  const report = fields(item, "A report");
  const type = oneOf(report.type, TYPES, 'A report\'s "type"');
  switch (type) {
    case "accepted":
    case "replaced":
      return { type, id: text(report.id, 'A report\'s "id"') };
    case "rejected": {
      const id = text(report.id, 'A report\'s "id"');
      const { reason } = report;
      return typeof reason === "string" ? { type, id, reason: reason.slice(0, REASON_CHARACTERS) } : { type, id };
    }
    case "cancelled":
    case "routed":
      return {
        type,
        id: text(report.id, 'A report\'s "id"'),
        qty: shares(report.qty, 'A cancelled or routed report\'s "qty"'),
      };
    case "trade":
      return {
        type,
        maker: text(report.maker, 'A trade\'s "maker"'),
        taker: text(report.taker, 'A trade\'s "taker"'),
        price: price(report.price, 'A trade\'s "price"'),
        qty: shares(report.qty, 'A trade\'s "qty"'),
      };
    case "obligation":
      return {
        type,
        firm: text(report.firm, 'An obligation\'s "firm"'),
        symbol: text(report.symbol, 'An obligation\'s "symbol"'),
        side: oneOf(report.side, SIDES, 'An obligation\'s "side"'),
        status: oneOf(report.status, STATUSES, 'An obligation\'s "status"'),
      };
    case "standing":
      return {
        type,
        firm: text(report.firm, 'A standing\'s "firm"'),
        grounds: list(report.grounds, 'A standing\'s "grounds"').map((ground) => oneOf(ground, GROUNDS, "A ground")),
      };
  }
}

function decodeRow(item: unknown): BookRow {
  const row = fields(item, "A book row");
  return {
    id: text(row.id, 'A book row\'s "id"'),
    symbol: text(row.symbol, 'A book row\'s "symbol"'),
    side: oneOf(row.side, SIDES, 'A book row\'s "side"'),
    qty: shares(row.qty, 'A book row\'s "qty"'),
    price: price(row.price, 'A book row\'s "price"'),
    displayPrice:
      row.displayPrice === null ? null : price(row.displayPrice, 'A book row\'s "displayPrice" (null if hidden)'),
    displayQty: shares(row.displayQty, 'A book row\'s "displayQty"'),
  };
}

function decodeLevel(item: unknown): DepthLevel {
  const level = fields(item, "A level of the depth");
  return {
    symbol: text(level.symbol, 'A level\'s "symbol"'),
    side: oneOf(level.side, SIDES, 'A level\'s "side"'),
    price: price(level.price, 'A level\'s "price"'),
    qty: shares(level.qty, 'A level\'s "qty"'),
  };
}
