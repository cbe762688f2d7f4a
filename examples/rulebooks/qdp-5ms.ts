// A changed parameter:
//   npx bookcheck diff edga-2025 node_modules/bookcheck/examples/rulebooks/qdp-5ms.ts
import { defineRulebook, MILLISECOND } from "bookcheck";

export default defineRulebook({
  id: "qdp-5ms",
  extends: "edga-2025",
  parameters: { qdpDurationNs: 5 * MILLISECOND },
  clauses: [
    {
      id: "qdp.duration",
      rule: "The QDP period lasts five milliseconds from its latest start.",
      needs: ["mdo", "qdp"],
    },
  ],
});
