import { HOUR, MILLISECOND } from "../../oracles/market/time.js";
import { ask, at, buy, cancel, quote, sell } from "../calibration/question.js";

const after = (milliseconds: number) => 10 * HOUR + milliseconds * MILLISECOND;

const opening = (qty: number) => [quote("10.00", "10.10"), buy("q", qty, undefined, { kind: "mdo", qdp: true })];

// The last sell is within the MDO's discretion, so it trades unless a period is running.
export const QUESTIONS = ask(
  "qdpCancel",
  [...opening(100), buy("a", 100, "10.00"), cancel("a"), at(after(1), sell("b", 100, "10.03"))],
  [...opening(300), buy("a", 200, "10.01"), at(after(5), cancel("a")), sell("b", 100, "10.04")],
  [
    ...[...opening(100), buy("a", 100, "10.01"), buy("b", 100, "10.00"), sell("c", 100, "10.01")],
    // A period that is merely too short would also be over by the end, so the first is shown to be running.
    ...[at(after(1.9), sell("d", 100, "10.03")), cancel("d"), cancel("b"), at(after(3), sell("e", 100, "10.03"))],
  ],
  [
    ...[...opening(300), buy("a", 150, "10.00"), sell("b", 100, "10.00")],
    ...[at(after(1), cancel("a")), at(after(2.5), sell("c", 200, "10.02"))],
  ],
);
