import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../package.js";
import { scratch } from "../../testing/cli.js";

const PROBLEM = '            return "quantity out of range"\n';
const refusing = (condition) => [[PROBLEM, `${PROBLEM}        if ${condition}:\n            return "not here"\n`]];

/** Honest designs, as changes to the Python example, which shares no code with the reference. */
export const DESIGNS = {
  "rounds to four decimals": [[/Decimal\(event\["price"\]\)/g, 'round(Decimal(event["price"]), 4)']],
  "takes a finished order's id again": [["order.id in self.used_ids", "order.id in self.resting"]],
  "only lets a replace lower the size": [
    ["if new.problem():", 'if new.problem() or "price" in event or total >= old.total:'],
  ],
  "refuses market FOKs": refusing('self.is_market and self.tif == "fok"'),
  "refuses more than 25,000 shares": refusing("self.total > 25_000"),
  "refills an iceberg in mid-sweep": [
    ['"validation", ', '"reserve", '],
    ["    open: int\n", "    open: int\n    floor: Optional[int] = None\n    shown: int = 0\n"],
    ['open=event["qty"],', 'open=event["qty"],\n            floor=event.get("maxFloor"),'],
    [
      "old.total, old.open = new.total, new.open",
      "old.total, old.open, old.shown = new.total, new.open, min(old.shown, new.open)",
    ],
    [
      "        reports = [self.trade(maker, order) for maker in makers]\n",
      `        reports = []
        while order.open > 0 and (makers := self.makers_for(order)):
            reports.append(self.trade(makers[0], order))
`,
    ],
    ["min(maker.open, taker.open)", "min(maker.shown, taker.open)\n        maker.shown -= qty"],
    [
      "        if maker.open == 0:\n            self.remove(maker)\n",
      `        if maker.shown == 0:
            self.remove(maker)
            if maker.open > 0:
                self.rest(maker)
`,
    ],
    [
      "        queue.append(order)\n",
      "        queue.append(order)\n        order.shown = min(order.floor or order.open, order.open)\n",
    ],
    ['"displayQty": order.open', '"displayQty": order.shown'],
  ],
};

/** A folder with the Python example in it, changed in these ways and declaring no settings. */
export function pythonEngine(...changes) {
  const example = readFileSync(packageFile("examples/python/engine.py"), "utf8");
  const source = [[/ +"settings": .*\n/, ""], ...changes].reduce((text, [from, to]) => {
    if (text.replace(from, to) === text) throw new Error(`The example has no ${from}`);
    return text.replace(from, to);
  }, example);
  const cwd = scratch();
  writeFileSync(join(cwd, "engine.py"), source);
  return { cwd, engine: "python3 engine.py" };
}
