import { example } from "../testing/example.js";

/** The MDO q is ranked at 9.99 and reaches 10.05, so `probe` trades unless the period is running. */
const BOOK = `
  quote 10.00 10.10
  buy q 900 mdo qdp`;
const FREE = "sell probe 1@10.04 ioc => probe takes q 1@10.04";
const HELD = "sell probe 1@10.04 ioc => cancelled probe 1";

example(
  "QDP makes an MDO hidden and a tick lower, unless it says otherwise",
  "edga-2025",
  `
  quote 10.00 10.10
  buy a 100 mdo qdp # ~qdp.defaults a
  buy b 100 mdo qdp hidden=false # ~qdp.defaults b
  buy c 100 mdo qdp offset=0 | c 100@10.00 hidden, b 100@9.99, a 100@9.99 hidden
  quote 10.01 10.10
  replace a offset=0 => rejected book.replace
  replace c offset=0 hidden => replaced`,
);

example(
  "the default offset is the tick of the current NBB",
  "edga-2025 unmirrored",
  `
  quote 1.00 1.10
  buy a 100 mdo qdp | a 100@0.99 hidden
  quote 0.99 1.10 | a 100@0.9899 hidden`,
);

example(
  "a trade that leaves less than a round lot starts 2 ms without discretion",
  "edga-2025",
  `${BOOK}
  buy b 200@10.00
  sell s 100@10.00 => s takes b 100@10.00
  sell t 1@10.04 ioc => t takes q 1@10.04
  sell u 1@10.00 => u takes b 1@10.00
  sell far 1@10.06 ioc => cancelled far 1
  10:00:00.001999999 sell v 1@10.05 ioc => cancelled v 1 # qdp.trigger v q, qdp.ranked-only v q, qdp.duration v q
  10:00:00.002 sell w 1@10.05 ioc => w takes q 1@10.05 # qdp.duration w q
  sell x 1@10.06 ioc => cancelled x 1`,
);

example(
  "it starts within the arriving order, before any refill, and spares other MDOs",
  "edga-2025",
  `
  quote 9.90 10.10
  buy b 200@10.00 maxFloor=100
  buy q 100 mdo qdp
  buy m 100 mdo hidden offset=-0.01
  sell s 400@10.00 ioc => s takes b 100@10, s takes b 100@10, s takes m 100@10, cancelled s 100
    # qdp.ranked-only s q`,
);

example(
  "a protected MDO trades at its ranked price, or a better one",
  "edga-2025",
  `${BOOK}
  buy b 100@10.00
  sell s 100@10.00 => s takes b 100@10.00
  sell t 100@9.99 iso => t takes q 100@9.99 # not qdp.ranked-only, not qdp.duration`,
);

example(
  "an arriving MDO is held too, and takes when the period ends",
  "edga-2025",
  `
  quote 10.00 10.10
  buy b 100@10.00
  sell s 100@10.00 => s takes b 100@10.00
  sell h 100@10.04 hidden
  buy q 100 mdo qdp
  10:00:00.001999999 clock
  10:00:00.002 clock => q takes h 100@10.04`,
);

example(
  "periods end in order of time",
  "edga-2025",
  `${BOOK}
  quote 10.00 10.10 symbol=B
  buy r 100 mdo qdp symbol=B
  buy b 100@10.00
  buy c 100@10.00 symbol=B
  sell s 1@10.00 => s takes b 1@10.00
  sell t 1@10.00 symbol=B => t takes c 1@10.00
  10:00:00.001 sell u 1@10.00 => u takes b 1@10.00
  sell h 100@10.04 hidden
  sell i 100@10.04 hidden symbol=B
  10:00:01 clock => i takes r 100@10.04, h takes q 100@10.04`,
);

for (const [title, script] of Object.entries({
  "a hidden order": "buy b 100@10.00 hidden\n sell s 100@10.00 => s takes b 100@10.00",
  "an offer": "sell b 100@10.10\n buy s 100@10.10 => s takes b 100@10.10",
  "another security": "buy b 100@10.00 symbol=B\n sell s 100@10.00 symbol=B => s takes b 100@10.00",
  "a FOK that fails": "buy b 100@10.00\n sell s 5000@10.00 fok => cancelled s 5000",
  "a cancel": "buy b 100@10.00\n cancel b => cancelled b 100",
  "one of two round lots": "buy b 100@10.00\n buy c 100 primary-peg\n sell s 100@10.00 => s takes b 100@10.00",
})) {
  example(`no period starts from ${title}`, "edga-2025", `${BOOK}\n${script}\n${FREE}`);
}

example(
  "a displayed bid that takes starts it too",
  "edga-2025",
  `
  quote 9.90 10.00
  buy b 100@10.02 slide=multiple
  sell h 100@10.02 hidden
  quote 10.00 10.10 => b takes h 100@10.02
  buy q 100 mdo qdp
  ${HELD}`,
);

const RUNNING = `${BOOK}
  buy b 100@10.01
  sell s 100@10.01 => s takes b 100@10.01
  buy c 100@10.00
  buy low 100@9.00`;

example(
  "cancelling the best bid restarts a running period",
  "edga-2025",
  `${RUNNING}
  10:00:00.001 cancel c => cancelled c 100
  10:00:00.002999999 ${HELD} # qdp.cancel probe q, not qdp.trigger
  10:00:00.003 sell t 1@10.04 ioc => t takes q 1@10.04`,
);

example(
  "cancelling a lower bid does not",
  "edga-2025",
  `${RUNNING}
  10:00:00.001 cancel low => cancelled low 100
  10:00:00.002 ${FREE}`,
);

example(
  "cancelling a waiting peg does not",
  "edga-2025 qdpCancel=enable",
  `${BOOK}
  buy b 100@10.00
  buy p 100 primary-peg
  quote 10.11 10.10
  cancel p => cancelled p 100
  quote 10.00 10.10
  ${FREE}`,
);

example(
  "qdpCancel: none never restarts it",
  "edga-2025 qdpCancel=none",
  `${RUNNING}
  10:00:00.001 cancel c => cancelled c 100
  10:00:00.002 ${FREE}`,
);

example(
  "qdpCancel: enable starts it too",
  "edga-2025 qdpCancel=enable",
  `${BOOK}
  buy b 100@10.00
  cancel b => cancelled b 100
  ${HELD}`,
);
