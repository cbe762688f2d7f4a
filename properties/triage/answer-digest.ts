import { hash } from "node:crypto";
import type { Answer, BookRow, Report } from "../../oracles/market/answers.js";
import type { Engine, Transcript } from "../engine.js";

/**
 * What an engine has answered, as sums of one SHA-256 for each session. A sum is the same whoever played which session,
 * and in whatever order, so workers and shards agree with a lone process.
 */
export interface AnswerSums {
  /** The generated sessions and their twins, by the hundred that their numbers fall in, counted from 0. */
  readonly byHundred: Map<number, bigint>;
  /** The reasons that those gave for rejections. */
  reasons: bigint;
  /** Whatever was played because of a failure: the rest of its session, and the experiments of triage. */
  followUps: bigint;
}

export const noAnswers = (): AnswerSums => ({ byHundred: new Map(), reasons: 0n, followUps: 0n });

const addToHundred = ({ byHundred }: AnswerSums, hundred: number, sum: bigint) =>
  byHundred.set(hundred, (byHundred.get(hundred) ?? 0n) + sum);

export function addAnswers(total: AnswerSums, part: AnswerSums): void {
  for (const [hundred, sum] of part.byHundred) addToHundred(total, hundred, sum);
  total.reasons += part.reasons;
  total.followUps += part.followUps;
}

/** Adds the answers to a generated session, or to its twin. */
export function addSession(sums: AnswerSums, index: number, transcript: Transcript, isTwin = false): void {
  const label = isTwin ? -1 - index : index;
  addToHundred(sums, Math.floor(index / 100), digestOf(label, transcript));
  let reasons = "";
  for (const { reports } of transcript.answers)
    for (const report of reports) if (report.type === "rejected" && report.reason) reasons += `${report.reason}\n`;
  if (reasons) sums.reasons += sha256(`${label}\n${reasons}`);
}

export function addFollowUp(sums: AnswerSums, label: number, transcript: Transcript): void {
  sums.followUps += digestOf(label, transcript);
}

/** The same engine, whose every answer counts as a follow-up. */
export function followedUp(engine: Engine, sums: AnswerSums): Engine {
  let played = 0;
  return {
    hello: engine.hello,
    restart: () => engine.restart(),
    close: () => engine.close(),
    play: async (sessions) => {
      const transcripts = await engine.play(sessions);
      for (const transcript of transcripts) addFollowUp(sums, --played, transcript);
      return transcripts;
    },
  };
}

const sha256 = (data: string | Uint8Array) => BigInt(`0x${hash("sha256", data)}`);

// Every answer of a run passes through here, so it is written as numbers into one buffer, and not as JSON.
let words = new Float64Array(1 << 12);
let length = 0;

function put(value: number): void {
  if (length === words.length) {
    const full = words;
    words = new Float64Array(2 * length);
    words.set(full);
  }
  words[length++] = value;
}

/** Three code units fit in one number. */
function putText(text: string): void {
  put(text.length);
  for (let at = 0; at < text.length; at += 3) {
    let packed = 0;
    for (let next = at; next < at + 3 && next < text.length; next++) packed = packed * 0x10000 + text.charCodeAt(next);
    put(packed);
  }
}

/** JSON in which the order of fields makes no difference. */
const flat = (value: object) => JSON.stringify(value, Object.keys(value).sort());

function reportText(report: Report): string {
  if (report.type === "trade") return `${report.price} ${report.qty} ${report.maker}\0${report.taker}`;
  if ("id" in report) return `${report.type} ${"qty" in report ? report.qty : ""} ${report.id}`;
  return flat(report.type === "standing" ? { ...report, grounds: report.grounds.toSorted() } : report);
}

type Queued = Pick<BookRow<unknown>, "symbol" | "side">;

const byQueue = (a: Queued, b: Queued): number =>
  a.symbol !== b.symbol ? (a.symbol < b.symbol ? -1 : 1) : a.side === b.side ? 0 : a.side === "buy" ? -1 : 1;

/** Rows by symbol and side, each queue in its own order. */
export function inQueues<Row extends Queued>(rows: readonly Row[]): readonly Row[] {
  for (let at = 1; at < rows.length; at++)
    if (byQueue(rows[at - 1] as Row, rows[at] as Row) > 0) return rows.toSorted(byQueue);
  return rows;
}

/** The order of reports and of queues is left out, since an engine may take it from a hash table that is seeded anew. */
function putAnswer({ reports, book, depth }: Answer): void {
  put(reports.length);
  if (reports.length === 1) putText(reportText(reports[0] as Report));
  else if (reports.length > 1) for (const text of reports.map(reportText).sort()) putText(text);
  put(depth ? depth.length : -1);
  if (depth) {
    for (const { symbol, side, price, qty } of inQueues(depth)) {
      putText(side + symbol);
      put(price);
      put(qty);
    }
  }
  put(book ? book.length : -1);
  if (!book) return;
  let last: BookRow | undefined;
  for (const row of inQueues(book)) {
    putText(last?.symbol === row.symbol && last.side === row.side ? "" : `${row.side} ${row.symbol}`);
    putText(row.id);
    put(row.qty);
    put(row.price);
    put(row.displayPrice ?? Number.NEGATIVE_INFINITY);
    put(row.displayQty);
    last = row;
  }
}

function digestOf(label: number, { answers, breakdown }: Transcript): bigint {
  length = 0;
  put(label);
  putText(breakdown?.clause ?? "");
  for (const answer of answers) putAnswer(answer);
  return sha256(new Uint8Array(words.buffer, 0, length * words.BYTES_PER_ELEMENT));
}
