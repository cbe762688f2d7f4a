import { MINUTE } from "../../../oracles/market/time.js";
import { execTypeOf } from "../executions.js";
import { isRequest } from "../requests.js";
import { STATE, TAG, TYPE } from "../tags.js";
import type { Logged } from "./source.js";

/** How far a client's clock may be ahead of the engine's. */
const MOST_SKEW = 5 * MINUTE;
/** The ClOrdIDs of the latest requests are remembered in two generations of this size. */
const REMEMBERED = 20_000;
const FIRST_ANSWERS: readonly unknown[] = [STATE.New, STATE.PendingNew, STATE.Rejected, STATE.Replaced];

interface Cursor {
  readonly source: AsyncIterator<Logged[]>;
  messages: Logged[];
  index: number;
}

const headOf = ({ messages, index }: Cursor) => messages[index] as Logged;

/** With one time, a request goes before the reports that it may have caused. */
function isBefore(one: Logged, other: Logged): boolean {
  if (one.date !== other.date) return one.date < other.date;
  if (one.time !== other.time) return one.time < other.time;
  return one.route === other.route ? one.seq < other.seq : isRequest(one) && !isRequest(other);
}

const isFirstAnswer = (message: Logged): boolean =>
  message.type === TYPE.OrderCancelReject ||
  (message.type === TYPE.ExecutionReport &&
    (message.fields.has(TAG.OrigClOrdID) || FIRST_ANSWERS.includes(execTypeOf(message))));

/**
 * Several files' messages by SendingTime, with each file's own order kept. Clocks differ, so an answer also waits for
 * its request, if another file may be about to give it.
 */
export async function* merged(sources: readonly AsyncIterator<Logged[]>[]): AsyncGenerator<Logged[]> {
  let cursors = sources.map((source): Cursor => ({ source, messages: [], index: 0 }));
  let [recent, older] = [new Set<unknown>(), new Set<unknown>()];

  function next(): Cursor {
    const earliest = cursors.reduce((best, each) => (isBefore(headOf(each), headOf(best)) ? each : best));
    const answer = headOf(earliest);
    const clOrdId = answer.fields.get(TAG.ClOrdID);
    if (!isFirstAnswer(answer) || recent.has(clOrdId) || older.has(clOrdId)) return earliest;
    const mayAsk = ({ route, date, time }: Logged) =>
      route === answer.route.back && date === answer.date && time - answer.time < MOST_SKEW;
    return cursors.find((each) => each !== earliest && mayAsk(headOf(each))) ?? earliest;
  }

  for (;;) {
    for (const cursor of cursors.filter(({ messages, index }) => index === messages.length)) {
      cursor.messages = (await cursor.source.next()).value ?? [];
      cursor.index = 0;
    }
    cursors = cursors.filter(({ messages }) => messages.length > 0);
    if (cursors.length === 0) return;
    const batch: Logged[] = [];
    for (let isSpent = false; !isSpent; ) {
      const cursor = next();
      const message = headOf(cursor);
      batch.push(message);
      if (isRequest(message) && recent.add(message.fields.get(TAG.ClOrdID)).size === REMEMBERED)
        [recent, older] = [new Set(), recent];
      isSpent = ++cursor.index === cursor.messages.length;
    }
    yield batch;
  }
}
