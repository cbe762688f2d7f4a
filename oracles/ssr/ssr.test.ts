import { example } from "../testing/example.js";

const SSR = "edga-2025+ssr unmirrored";
const TESTED = `
  quote 10.00 10.10
  ssr on`;

example(
  "a short sale trades above the NBB and not at it, even as an ISO, until the test ends",
  SSR,
  `${TESTED}
  buy a 100@10.00
  buy b 100@10.01 hidden
  sell-short s 200@9.90 ioc iso => s takes b 100@10.01, cancelled s 100 # ssr.execute s a
  sell-short m 100 market => cancelled m 100 # ssr.execute m a
  ssr off
  sell-short t 100@10.00 ioc => t takes a 100@10.00`,
);

example(
  "the venue's own round lot is the NBB, and its odd lot above that may be sold to",
  SSR,
  `${TESTED}
  buy lot 100@10.02
  buy odd 60@10.03
  sell-short s 160@10.00 => s takes odd 60@10.03 | lot 100@10.02, s 100@10.03`,
);

example(
  "with no NBB there is no test",
  SSR,
  `
  quote - 10.10
  ssr on
  buy a 60@10.00
  sell-short s 60@9.00 => s takes a 60@10.00`,
);

example(
  "long and short exempt sales trade at the NBB",
  SSR,
  `${TESTED}
  buy a 200@10.00
  sell b 100@10.00 => b takes a 100@10.00 # ssr.exempt b a
  sell-short-exempt c 100@10.00 => c takes a 100@10.00 # ssr.exempt c a`,
);

example(
  "a short sale trades at a half-cent midpoint, and with discretion a tick above the NBB",
  SSR,
  `
  quote 10.00 10.01
  ssr on
  buy mid 100 midpoint-peg
  sell-short s 100@9.90 ioc => s takes mid 100@10.005
  quote 10.00 10.10
  buy m 100 mdo
  sell-short t 100@9.90 ioc => t takes m 100@10.01`,
);

example(
  "in a QDP period an MDO has no discretion to meet a short sale with",
  SSR,
  `${TESTED}
  buy q 100 mdo qdp offset=0
  buy b 100@10.00
  sell s 100@10.00 => s takes b 100@10.00
  sell-short t 100@9.90 hidden | q 100@10.00 hidden, t 100@10.01 hidden
  10:00:00.002 clock => t takes q 100@10.01`,
);

example(
  "a remainder rests a tick above the NBB: it does not slide, post as an ISO or route",
  SSR,
  `${TESTED}
  sell-short a 100@9.95 # ~ssr.display a, ~ssr.reprice a
  sell-short b 100@10.00 iso # ~ssr.display b, ~ssr.reprice b
  sell-short c 100@10.00 hidden # ~ssr.reprice c
  sell-short d 100@9.95 routable # ssr.reprice d, ~ssr.display d, ~ssr.reprice d
  sell-short e 100@10.00 slide=cancel hidden => cancelled e 100
    | a 100@10.01, b 100@10.01, d 100@10.01, c 100@10.01 hidden # ssr.reprice e, not nms.slide`,
);

example(
  "the tick is that of the NBB",
  SSR,
  `
  quote 0.9999 1.10
  ssr on
  sell-short a 100@0.90 slide=multiple hidden | a 100@1.00 hidden
  quote 1.00 1.10 | a 100@1.01 hidden
  quote 0.95 1.10 | a 100@0.9501 hidden`,
);

example(
  "only multiple sliding follows the NBB down, and it slides again once the test ends",
  SSR,
  `${TESTED}
  sell-short once 100@9.90
  sell-short many 100@9.90 slide=multiple
  quote 9.95 10.10 | many 100@9.96, once 100@10.01
  quote 9.98 10.10 | many 100@9.96, once 100@10.01
  quote 9.94 10.10 | many 100@9.95, once 100@10.01
  ssr off | many 100@9.94 shows 100@9.95, once 100@10.01`,
);

example(
  "as the NBB rises, displayed shares stand and may trade, while hidden shares and refills move above it",
  SSR,
  `${TESTED}
  sell-short r 300@10.02 maxFloor=100
  sell-short h 100@10.02 hidden
  quote 10.02 10.10 | r 300@10.02 shows 100, h 100@10.03 hidden
  buy b 300@10.02 ioc => b takes r 100@10.02, cancelled b 200 | r 200@10.03 shows 100, h 100@10.03 hidden`,
);

example(
  "a slice that refills within a sweep is not exempt",
  `${SSR} reserveRefill=each-slice`,
  `${TESTED}
  sell-short r 300@10.02 maxFloor=100
  quote 10.02 10.10
  buy b 300@10.02 ioc => b takes r 100@10.02, cancelled b 200 | r 200@10.03 shows 100`,
);

example(
  "an order that trades whole in its place moves above the NBB while it has a reserve",
  `${SSR} reserveRefill=in-place`,
  `${TESTED}
  sell-short r 300@10.02 maxFloor=100
  quote 10.02 10.10 | r 300@10.03 shows 100`,
);

example(
  "when the test begins, a slid order is ranked where it shows, and one shown at the NBB moves",
  SSR,
  `
  quote 10.00 10.10
  sell-short slid 100@9.95
  sell-short iso 100@10.00 iso | slid 100@10.00 shows 100@10.01, iso 100@10.00
  ssr on | slid 100@10.01, iso 100@10.01`,
);

example(
  "a display from before the test is exempt",
  SSR,
  `
  quote 10.00 10.10
  sell-short a 100@10.02
  quote 10.03 10.10
  ssr on
  buy b 100@10.02 => b takes a 100@10.02 # ssr.execute b a`,
);

example(
  "a short midpoint peg stands a tick above a locked market, and returns to the midpoint",
  SSR,
  `${TESTED}
  sell-short p 200 midpoint-peg
  quote 10.00 10.00 | p 200@10.01 hidden
  buy b 100 midpoint-peg | b 100@10.00 hidden, p 200@10.01 hidden
  quote 10.00 10.01 => b takes p 100@10.005 | p 100@10.005 hidden`,
);

example(
  "a short sale's discretion stays above the NBB",
  SSR,
  `${TESTED}
  sell-short d 200@10.03 discretion=0.05
  buy a 100@10.00 ioc => cancelled a 100
  buy b 100@10.01 ioc => b takes d 100@10.01`,
);

example(
  "the higher of the lower band and a tick above the NBB holds",
  "edga-2025+luld+ssr unmirrored",
  `${TESTED}
  bands 10.03 11.00
  sell-short a 100@9.90 slide=multiple | a 100@10.03
  bands 9.50 10.50 | a 100@10.01
  quote 9.40 10.10 | a 100@9.90`,
);

example(
  "an exempt display that the lower band moves is a new display, and goes above the NBB",
  "edga-2025+luld+ssr unmirrored",
  `${TESTED}
  sell-short a 100@10.01
  quote 10.03 10.10 | a 100@10.01
  bands 10.03 11.00 | a 100@10.04`,
);

example(
  "while the test is on, only a change to or from short exempt loses the order's place",
  SSR,
  `
  quote 10.00 10.10
  sell-short a 100@10.05
  sell b 100@10.05
  replace a side=sell-short-exempt => replaced | a 100@10.05, b 100@10.05
  ssr on
  replace a side=sell => replaced | b 100@10.05, a 100@10.05 # ~ssr.replace a
  replace b side=sell-short => replaced | b 100@10.05, a 100@10.05
  replace b side=sell-short-exempt => replaced | a 100@10.05, b 100@10.05 # ~ssr.replace b`,
);

example(
  "a hidden sale that is marked short where it stands moves above the NBB",
  SSR,
  `${TESTED}
  sell a 100@10.00 hidden
  replace a side=sell-short => replaced | a 100@10.01 hidden`,
);
