import type { Clause } from "../clause.js";

export const STOP_CLAUSES: readonly Clause[] = [
  {
    id: "book.stop",
    rule: "A buy stop waits off the book, where it can be cancelled or replaced, until a later trade at or above its stop price elects it.",
    readings: [
      "Election has no report. Once the event that traded has settled, the elected stops arrive one at a time in the order of their entry, and any that they elect go behind them.",
      "A replace leaves a stop waiting and in its place, whatever it changes. Its time in force and its other terms apply from its election.",
      "With `nms`, `stopTrigger` says whether sales or the book's own trades elect. A sale in a halt elects nothing.",
      "Under `stopOnEntry: elect` a new stop arrives at once if the last such trade or sale has reached it.",
    ],
    settings: ["stopTrigger", "stopOnEntry"],
    needs: ["stop"],
  },
];
