import { expect, it } from "vitest";
import { SECOND } from "../../oracles/market/time.js";
import { messagesOn } from "./log/lines.js";
import { OrderChecker } from "./order-checker.js";
import { isRequest } from "./requests.js";
import { VENUE_TAGS } from "./tags.js";

/** The checks that fail in a script of messages. `wait` lets a minute pass, and `gap` skips a MsgSeqNum. */
function failures(script) {
  const failed = [];
  const checker = new OrderChecker(VENUE_TAGS, { quote: () => 0, failed: ({ check }) => failed.push(check) });
  const now = { date: "2025-12-02", time: 0, gaps: 0 };
  for (const text of script) {
    if (text === "wait") now.time += 60 * SECOND;
    else if (text === "gap") now.gaps++;
    else {
      const [{ fields, raw }] = messagesOn(`8=FIX.4.4|35=${text}`);
      const message = { type: fields.get(35), fields, raw };
      if (isRequest(message)) checker.request(script, message);
      else checker.report(script, message, now);
    }
  }
  checker.finish();
  return failed;
}

const entered = (terms = "") => [`D|11=a|54=1|38=300|40=2|44=10${terms}`, "8|11=a|150=0|39=0|14=0|151=300"];
const fill = (qty, price, rest = "") => `8|11=a|150=F|32=${qty}|31=${price}${rest}`;
const PART = [...entered(), fill(100, 9.99, "|39=1|14=100|151=200|6=9.99")];
const REPLACE = "G|11=b|41=a|38=200|44=11";
const CANCEL = ["F|11=c|41=a", "8|11=c|41=a|150=4"];
const OTHER = ["D|11=z|54=1|38=1|44=1", "8|11=z|150=0"];

it.each([
  ["an average that is rounded", [...PART, fill(200, 10, "|39=2|14=300|151=0|6=9.9967")]],
  ["an average that is cut", [...PART, fill(200, 10, "|6=9.99")]],
  ["an average of zero", [...PART, fill(200, 10, "|6=0")]],
  ["fractions of a share", ["D|11=a|54=1|38=0.3", fill(0.1, 1, "|151=0.2"), fill(0.2, 1, "|39=2|14=0.3|151=0")]],
  ["a cancellation with no shares left", [...PART, "8|11=a|150=4|39=4|14=100|151=0"]],
  ["a cancellation with its unfilled shares left", [...PART, "8|11=a|150=4|39=4|14=100|151=200"]],
  ["a fill while a cancel is pending", [...PART, "F|11=c|41=a", fill(1, 10, "|39=6|14=101")]],
  ["a fill at the limit of a pending replace", [...PART, REPLACE, fill(1, 11)]],
  ["a fill that confirms a replace", [...PART, REPLACE, "8|11=b|150=F|32=100|31=11|39=2|14=200|151=0"]],
  ["a replace in FIX 4.2's words", [...PART, REPLACE, "8|11=b|41=a|150=5|39=5|38=200|14=100|151=100"]],
  ["a fill within discretion", [...entered("|9622=0.05"), fill(1, 10.05)]],
  ["a repeated fill", [...PART, `${PART[2]}|97=Y`]],
  ["a restated size", [...PART, "8|11=a|150=D|39=1|38=300|14=100|151=50", fill(50, 10, "|38=300|39=2|151=0")]],
  ["totals after a bust", [...PART, "8|11=a|150=H", fill(300, 10, "|14=300")]],
  ["a fill that was lost in a gap", [...PART, "gap", fill(100, 10, "|39=2|14=300|151=0|6=9.5")]],
  ["an order that goes on after Done for Day", [...PART, "8|11=a|150=3|39=3|151=0", fill(200, 10, "|14=300")]],
  [
    "an IOC order whose last fill cancels the rest",
    [...entered("|59=3"), fill(1, 10, "|39=4|151=0"), "wait", ...OTHER],
  ],
  ["an IOC order with which the log ends", [...entered("|59=3"), ...OTHER]],
  ["an IOC order whose cancellation was lost in a gap", [...entered("|59=3"), "gap", "wait", ...OTHER]],
  [
    "a refused order with an open one's ClOrdID",
    [...PART, "D|11=a|54=2|38=1", "8|11=a|150=8|39=8", fill(200, 10, "|14=300")],
  ],
  [
    "copies of two orders with one ClOrdID",
    ["8|37=1|11=a|150=0|38=5", "8|37=2|11=a|150=0|38=7", `${fill(5, 1)}|37=1|39=2`],
  ],
])("accepts %s", (_, script) => expect(failures(script)).toEqual([]));

it.each([
  ["totals", "a wrong OrdStatus", [...entered(), fill(100, 10, "|39=2")]],
  ["totals", "a filled order called partly filled", [...entered(), fill(300, 10, "|39=1")]],
  ["totals", "a wrong CumQty", [...PART, fill(100, 10, "|14=100")]],
  ["totals", "a CumQty that jumps with no gap", [...PART, fill(100, 10, "|14=300")]],
  ["totals", "a CumQty that falls across a gap", [...PART, "gap", fill(100, 10, "|14=7")]],
  ["totals", "a wrong LeavesQty", [...PART, fill(100, 10, "|151=200")]],
  ["totals", "an average that is the last price", [...PART, fill(100, 9.9, "|6=9.9")]],
  ["totals", "an average that is a cent out", [...entered(), fill(100, 9.98, "|6=9.99")]],
  ["totals", "a cancellation that forgets the fills", [...PART, "8|11=a|150=4|39=4|14=0"]],
  ["limit", "a buy above its limit", [...entered(), fill(1, 10.0001)]],
  ["limit", "a short sale below its limit", ["D|11=a|54=5|38=1|44=10", fill(1, 9.99)]],
  ["limit", "a fill at the limit of a refused replace", [...PART, REPLACE, "9|11=b|41=a", fill(1, 11)]],
  ["size", "too many shares", [...PART, fill(201, 10)]],
  ["cancel", "a fill after a cancel", [...PART, ...CANCEL, fill(1, 10)]],
  ["cancel", "a cancel of a filled order", [...entered(), fill(300, 10), ...CANCEL]],
  ["cancel", "a cancel of the wrong order", [...entered(), ...OTHER, "F|11=c|41=a", "8|11=c|41=z|150=4"]],
  ["replace", "a replace to another size", [...PART, REPLACE, "8|11=b|150=5|38=300"]],
  ["replace", "a replace that forgets the fills", [...PART, REPLACE, "8|11=b|150=5|151=200"]],
  ["replace", "a replace of a cancelled order", [...PART, ...CANCEL, REPLACE, "8|11=b|150=5"]],
  ["ioc", "an IOC order that fills a minute later", [...entered("|59=3"), "wait", fill(1, 10)]],
  ["ioc", "an IOC order that is never cancelled", [...entered("|59=3"), "wait", ...OTHER]],
  ["fok", "a FOK order that fills in part", [...entered("|59=4"), fill(1, 10), "8|11=a|150=4"]],
])("fails %s for %s", (check, _, script) => expect(failures(script)).toEqual([check]));
