import { example } from "../testing/example.js";

example(
  "the tick is a cent from $1.00 up and $0.0001 below",
  "edgx-2015 unmirrored",
  `
  buy _ 100@0.9999
  buy _ 100@0.99995 => rejected nms.tick
  buy _ 100@1.0001 => rejected nms.tick
  buy _ 100@1.01
  buy _ 100@2 stopPrice=2.001 => rejected nms.tick
  buy _ 100@2 stopPrice=0.5001
  buy _ 100@2 stopPrice=0 => rejected book.valid
  buy _ 100@1.00 discretion=0.005 => rejected nms.tick
  buy _ 100@0.99 discretion=0.005`,
);

example(
  "an offset is on the tick of the quote followed at entry",
  "edgx-2015 unmirrored",
  `
  quote 0.99 1.05
  buy a 100 primary-peg offset=-0.001 | a 100@0.989
  buy _ 100 market-peg offset=-0.001 => rejected nms.tick
  quote 1.02 1.05 | a 100@1.01
  replace a qty=50 => replaced`,
);

example(
  "only an ISO takes above the away offer",
  "nsx-2010",
  `
  sell a 100@10.05
  sell b 100@10.06
  quote 9.90 10.05
  buy c 200@10.06 ioc => c takes a 100@10.05, cancelled c 100 # nms.trade-through c
  buy d 100@10.05 ioc => cancelled d 100
  buy e 200@10.07 iso => e takes b 100@10.06 | e 100@10.07
  quote 9.90 10.04 | e 100@10.07
  sell f 100@10.07 => f takes e 100@10.07`,
);

example(
  "a remainder slides once",
  "nsx-2010",
  `
  quote 9.90 10.05
  buy p 100@10.04
  buy a 100@10.10 | a 100@10.05 shows 100@10.04, p 100@10.04 # ~nms.slide a
  buy c 100@10.05 slide=cancel => cancelled c 100 # nms.slide c
  quote 9.91 10.05
  quote 9.90 10.07 | a 100@10.05, p 100@10.04 # ~nms.slide a
  quote 9.90 10.20 | a 100@10.05, p 100@10.04`,
);

example(
  "multiple moves toward its limit at each rise",
  "nsx-2010",
  `
  quote 9.90 10.05
  buy a 100@10.10 slide=multiple
  quote 9.90 10.07 | a 100@10.07 shows 100@10.06
  quote 9.90 10.10 | a 100@10.10 shows 100@10.09
  quote 9.90 - | a 100@10.10`,
);

example(
  "a slid order is ranked at its display price while the away offer is there",
  "nsx-2010",
  `
  quote 9.90 10.05
  buy p 100@10.04
  buy a 100@10.10 # ~nms.slide a
  quote 9.90 10.04 | p 100@10.04, a 100@10.04 # ~nms.slide a
  quote 9.90 10.02 | p 100@10.04, a 100@10.04
  quote 9.90 10.05 | a 100@10.05 shows 100@10.04, p 100@10.04 # ~nms.slide a`,
);

example(
  "slid orders keep their order, and a reserve what it shows",
  "nsx-2010",
  `
  quote 9.90 10.05
  buy a 400@10.10 maxFloor=200
  buy b 100@10.10
  sell s 200@10.05 => s takes a 200@10.05
  quote 9.90 10.20 | b 100@10.05, a 200@10.05`,
);

example(
  "an away price off the step is rounded down",
  "nsx-2010",
  `
  quote 9.90 10.055
  buy a 100@10.10
  buy h 100@10.10 hidden | a 100@10.05 shows 100@10.04, h 100@10.05 hidden
  quote 9.90 10.059 | a 100@10.05 shows 100@10.04, h 100@10.05 hidden`,
);

example(
  "one tick from a price uses that price's tick, and no order stands at zero",
  "nsx-2010 unmirrored",
  `
  quote - 1.00
  buy a 100@1.00 | a 100@1.00 shows 100@0.99
  quote - 0.0001 symbol=B
  buy b 100@0.01 symbol=B => cancelled b 100
  buy h 100@0.01 hidden symbol=B
  quote - 0.00005 symbol=B => cancelled h 100`,
);

example(
  "an order that un-slides takes",
  "nsx-2010",
  `
  quote 9.90 10.05
  sell s 100@10.07
  sell t 100@10.08
  buy a 400@10.10 slide=multiple maxFloor=200
  quote 9.90 10.20 => a takes s 100@10.07, a takes t 100@10.08 | a 200@10.10
  sell u 200@10.10 => u takes a 200@10.10`,
);

example(
  "a Post Only order that would take on un-sliding is cancelled",
  "nsx-2010",
  `
  quote 9.90 10.05
  sell s 100@10.07 hidden
  buy a 100@10.10 slide=multiple postOnly
  buy b 100@10.10 slide=multiple postOnly
  buy c 100@10.06 slide=multiple postOnly
  quote 9.90 10.20 => cancelled b 100, cancelled a 100 | c 100@10.06, s 100@10.07 hidden
    # book.post-only a, book.post-only b`,
);

example(
  "a hidden order moves down to the away offer, and not back",
  "nsx-2010",
  `
  quote 9.90 10.05
  buy a 100@10.10 hidden | a 100@10.05 hidden # ~nms.hidden-lock a
  buy b 100@10.05 hidden
  buy c 100@10.03 hidden
  quote 9.90 10.03 | c 100@10.03 hidden, a 100@10.03 hidden, b 100@10.03 hidden # ~nms.hidden-lock a, ~nms.hidden-lock b
  quote 9.90 10.20 | c 100@10.03 hidden, a 100@10.03 hidden, b 100@10.03 hidden`,
);

example(
  "a routable remainder that meets the away offer leaves whole",
  "nsx-2010",
  `
  quote 9.90 10.05
  sell s 100@10.05
  buy a 300@10.05 routable => a takes s 100@10.05, routed a 200 # nms.route a
  buy b 100@10.05 routable fok => cancelled b 100
  buy c 100@10.05 routable ioc => routed c 100 # nms.route c
  buy d 100@10.04 routable | d 100@10.04
  buy _ 100@10 routable postOnly => rejected book.post-only`,
);

example(
  "a halt freezes all but cancels",
  "edgx-2015",
  `
  quote 9.90 10.05
  buy a 100@10.10
  buy b 100@9.00
  status halted
  buy _ 100@9 => rejected nms.halt
  replace b qty=50 => rejected nms.halt
  cancel b => cancelled b 100
  quote 9.90 10.20 | a 100@10.05 shows 100@10.04
  status limit | a 100@10.05
  buy _ 100@9`,
);

example(
  "the close cancels every open order and rejects later ones",
  "edgx-2015 close=13:00:00 unmirrored",
  `
  09:00:00 buy a 100@9
  sell b 100@11 hidden
  buy c 100@12 stopPrice=12
  12:59:59.999999999 clock
  13:00:00 clock => cancelled a 100, cancelled b 100, cancelled c 100 | empty # nms.close a, nms.close b, nms.close c
  buy d 100@9 => rejected nms.close # nms.close d`,
);
