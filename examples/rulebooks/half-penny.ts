// A finer tick:
//   npx bookcheck diff edga-2025 node_modules/bookcheck/examples/rulebooks/half-penny.ts
import { defineRulebook, dollars } from "bookcheck";

export default defineRulebook({
  id: "half-penny",
  extends: "edga-2025",
  parameters: { tick: dollars("0.005") },
  clauses: [{ id: "nms.tick", rule: "Quotations move in steps of $0.005 from $1.00 up, and of $0.0001 below." }],
});
