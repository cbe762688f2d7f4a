import { example } from "../testing/example.js";

const LULD = "edga-2025+luld";
/** The away offer is beyond the upper band, so only the band holds a buy back. */
const WIDE = `
  quote 9.90 10.70
  bands 9.50 10.50`;

example(
  "a buy trades at the upper band and no higher, even as an ISO, until the bands are lifted",
  LULD,
  `${WIDE}
  sell a 100@10.50
  sell b 100@10.51
  buy fok 200@10.60 fok => cancelled fok 200 # luld.trade fok b
  buy c 200@10.60 ioc iso => c takes a 100@10.50, cancelled c 100 # luld.trade c a, luld.trade c b
  bands - -
  buy d 100@10.60 ioc => d takes b 100@10.51`,
);

example(
  "a bid below the lower band rests, and nothing may sell to it",
  LULD,
  `
  quote 9.30 10.10
  bands 9.50 10.50
  buy a 100@9.49
  sell b 100@9.40 | a 100@9.49, b 100@9.50`,
);

example(
  "a buy above the band rests at it, hidden or not, or is cancelled if it asks",
  LULD,
  `${WIDE}
  buy a 100@10.60 hidden # ~luld.reprice a
  buy b 300@10.51 maxFloor=100 # ~luld.display b, ~luld.reprice b
  buy c 100@10.50 slide=cancel
  buy d 100@10.51 slide=cancel => cancelled d 100 # luld.display d, luld.reprice d
  buy e 100@10.51 slide=cancel hidden => cancelled e 100
    | b 300@10.50 shows 100, c 100@10.50, a 100@10.50 hidden # luld.reprice e`,
);

example(
  "a falling band moves bids behind those already there, in the order of their stamps",
  LULD,
  `${WIDE}
  buy a 100@10.42
  buy b 100@10.45
  buy c 100@10.40
  buy d 100@10.44 hidden
  buy e 100@10.43 slide=cancel
  bands 9.40 10.40 => cancelled e 100 | c 100@10.40, a 100@10.40, b 100@10.40, d 100@10.40 hidden`,
);

example(
  "only multiple sliding moves back, as far as its limit, and it takes what it meets",
  LULD,
  `${WIDE}
  buy once 100@10.60
  buy many 200@10.60 slide=multiple
  buy dark 100@10.58 slide=multiple hidden
  sell s 100@10.57
  bands 9.55 10.55 | many 200@10.55, dark 100@10.55 hidden, once 100@10.50, s 100@10.57
  bands 9.65 10.65 => many takes s 100@10.57 | many 100@10.60, dark 100@10.58 hidden, once 100@10.50`,
);

example(
  "an order slides from an away offer at or under the band, and un-slides no higher than the band",
  LULD,
  `
  quote 9.90 10.45
  bands 9.50 10.50
  buy a 100@10.60 slide=multiple
  buy b 100@10.50 slide=multiple | a 100@10.45 shows 100@10.44, b 100@10.45 shows 100@10.44
  quote 9.90 10.50 | a 100@10.50 shows 100@10.49, b 100@10.50 shows 100@10.49
  quote 9.90 10.55 | a 100@10.50, b 100@10.50
  bands 9.65 10.65 | a 100@10.55 shows 100@10.54, b 100@10.50`,
);

example(
  "a slid order that the band passes is shown and ranked at the band, for good",
  LULD,
  `
  quote 9.90 10.45
  buy a 100@10.60
  bands 9.44 10.44 | a 100@10.44
  bands - -
  quote 9.90 10.70 | a 100@10.44`,
);

example(
  "bands that come in a halt move nothing until it ends",
  LULD,
  `${WIDE}
  buy a 100@10.50
  status halted
  bands 9.40 10.40 | a 100@10.50
  status trading | a 100@10.40`,
);

example(
  "an order above the band is not routed, and one at the band is",
  LULD,
  `
  quote 9.90 10.45
  bands 9.50 10.50
  buy a 100@10.50 routable => routed a 100
  buy b 100@10.51 routable | b 100@10.45 shows 100@10.44`,
);

example(
  "what is left of a market order or an elected stop is cancelled at the band",
  LULD,
  `${WIDE}
  sell a 100@10.50
  sell b 100@10.51
  buy m 200 market => m takes a 100@10.50, cancelled m 100 # luld.reprice m
  buy stop 100 market stopPrice=10.40
  sale 10.40 => cancelled stop 100 # luld.reprice stop, not edge.collar`,
);

example(
  "the band caps stated discretion and an MDO's",
  LULD,
  `
  quote 10.00 10.10
  bands 9.50 10.03
  buy d 100@10.01 discretion=0.05
  buy m 100 mdo
  sell a 200@10.04 ioc => cancelled a 200 # luld.reprice a m, luld.reprice a d
  sell b 200@10.03 ioc => b takes m 100@10.03, b takes d 100@10.03`,
);

example(
  "pegs are held at the band, and follow it back",
  LULD,
  `
  quote 10.00 10.10
  bands 9.50 10.03
  buy mid 100 midpoint-peg
  buy far 100 market-peg | far 100@10.03 hidden, mid 100@10.03 hidden
  bands 9.50 10.07 | far 100@10.07 hidden, mid 100@10.05 hidden`,
);

example(
  "a Market Maker Peg that a last sale prices above the band is shown at the band",
  `${LULD} unmirrored unmonitored tier=1`,
  `
  firm F A
  sale 10.00
  bands 8.00 9.00
  buy p 100 mm-peg firm=F | p 100@9.00
  bands 8.50 9.50 | p 100@9.20`,
);

example(
  "a minimum counts only the shares within the band",
  "edgx-2017+luld",
  `${WIDE}
  sell a 100@10.50
  sell b 100@10.51
  buy c 200@10.60 ioc minQty=200 => cancelled c 200`,
);

example(
  "a replace that loses its place arrives at its limit, under the band of that moment",
  LULD,
  `${WIDE}
  buy a 200@10.60
  bands 9.55 10.55
  replace a qty=100 => replaced | a 100@10.50
  replace a qty=300 => replaced | a 300@10.55`,
);
