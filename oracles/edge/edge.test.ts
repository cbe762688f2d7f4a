import { example } from "../testing/example.js";

example(
  "the classes of priority at one price",
  "edga-2025",
  `
  quote 10.00 10.10
  buy sup 100 supplemental-peg
  buy dis 100@9.98 discretion=0.02
  buy mdo 100 mdo offset=-0.03
  buy mid 100@10.00 midpoint-peg
  buy peg 100 primary-peg hidden
  buy hid 100@10.00 hidden
  buy res 200@10.00 maxFloor=100
  sell s 800@10.00 routable => s takes res 100@10, s takes hid 100@10, s takes peg 100@10, s takes mid 100@10,
    s takes res 100@10, s takes mdo 100@10, s takes dis 100@10, s takes sup 100@10 | empty`,
);

example(
  "priority is noted where classes compete at one price",
  "edgx-2015",
  `
  buy w 100@9.99 hidden
  buy a 300@10
  sell s 100@10 => s takes a 100@10
  buy h 100@10 hidden
  buy i 100@10 hidden
  sell t 200@10 => t takes a 200@10 # edge.priority t a
  buy stop 100@10 stopPrice=11
  sell u 100@10 => u takes h 100@10`,
);

example(
  "Post Only takes when that pays the fee and the rebate",
  "edgx-2015 takeFee=0.015 makeRebate=0.005",
  `
  sell s 300@10
  buy a 100@10.01 postOnly => cancelled a 100 # edge.post-only a s, edge.post-only a
  buy b 100@10.02 postOnly => b takes s 100@10 # edge.post-only b s
  buy c 100@10.00 postOnly => cancelled c 100 # edge.post-only c s, edge.post-only c
  buy d 100@9.99 postOnly
  buy e 100@10 => e takes s 100@10
  buy f 100@9 postOnly discretion=0.01 => rejected edge.post-only # edge.post-only f`,
);

example(
  "Post Only may lock a hidden order but not cross it",
  "edgx-2015 takeFee=0.02",
  `
  sell h 100@10 hidden
  buy a 100@10.01 postOnly => cancelled a 100
  buy b 100@10 postOnly | b 100@10, h 100@10 hidden`,
);

example(
  "Post Only takes under $1.00",
  "edgx-2015 unmirrored",
  `
  sell s 100@0.9999
  sell t 100@1.00
  buy a 100@0.9999 postOnly => a takes s 100@0.9999
  buy b 100@1.00 postOnly => cancelled b 100`,
);

example(
  "a replaced Post Only order does not lock the hidden order that it would take",
  "edgx-2015 postOnlyReplace=reject takeFee=0.0080",
  `
  sell h 100@10 hidden
  buy a 100@10 postOnly
  replace a price=10.01 => replaced, a takes h 100@10`,
);

example(
  "postOnlyReplace: reject covers only an order cancelled whole",
  "edgx-2015 postOnlyReplace=reject",
  `
  sell s 100@10
  sell t 100@10.01
  buy a 200@9.90 postOnly
  replace a price=10 => rejected book.replace
  replace a price=10.01 => replaced, a takes s 100@10, cancelled a 100
  buy b 100@9 postOnly stopPrice=11
  replace b price=10.01 => replaced
  quote 9.80 10.01
  buy c 100@9.90 postOnly slide=cancel
  replace c price=10.01 => rejected book.replace
  cancel t => cancelled t 100
  replace c price=10.01 => replaced, cancelled c 100`,
);

example(
  "Post Only faces the same test on un-sliding",
  "edgx-2015",
  `
  quote 9.90 10.05
  sell s 100@10.07
  buy a 100@10.07 postOnly slide=multiple
  quote 9.90 10.20 => cancelled a 100 # edge.post-only a s, edge.post-only a, not book.uncrossed`,
);

example(
  "a hidden bid locked by a displayed offer trades half a cent lower",
  "edgx-2015",
  `
  buy h 300@10 hidden
  sell p 100@10 postOnly
  sell a 100@10 ioc => cancelled a 100 # edge.half-tick a h
  sell b 100@9.99 => b takes h 100@9.995 # edge.half-tick b h
  cancel p => cancelled p 100
  sell c 100@9.99 => c takes h 100@10`,
);

example(
  "the half tick starts at $1.00",
  "edgx-2015 unmirrored",
  `
  buy h 100@1.00 hidden
  sell p 100@1.00 postOnly
  sell a 100@0.99 => a takes h 100@0.995`,
);

example(
  "the collar is $0.50 where that is more than 5%",
  "edgx-2015 unmirrored",
  `
  buy z 100 market => rejected edge.collar # edge.collar z
  sell a 100@5.00
  sell b 100@5.50
  sell c 100@5.51
  buy l 100@4
  buy m 300 market => m takes a 100@5.00, m takes b 100@5.50, cancelled m 100 # edge.collar m
  buy n 200 market => n takes c 100@5.51, cancelled n 100`,
);

example(
  "the collar is 5% where that is more than $0.50",
  "edgx-2015 unmirrored",
  `
  buy a 100@20.00
  buy b 100@19.00
  buy c 100@18.99
  sell m 300 market => m takes a 100@20.00, m takes b 100@19.00, cancelled m 100`,
);

example(
  "a market order routes only within its collar",
  "edgx-2015 unmirrored",
  `
  quote 4.90 5.51
  sell a 100@5.00
  buy m 200 market routable => m takes a 100@5.00, cancelled m 100
  sell b 100@5.01
  buy n 200 market routable => n takes b 100@5.01, routed n 100`,
);

example(
  "discretion uses the least that it needs",
  "edgx-2015",
  `
  buy d 500@10 discretion=0.05
  sell a 100@10.06 ioc => cancelled a 100
  sell b 100@10.05 => b takes d 100@10.05 # edge.discretion b d
  sell c 100@10.02 => c takes d 100@10.02 # edge.discretion c d, not book.maker-price
  sell e 100@10.00 => e takes d 100@10
  quote 9.90 10.03
  sell f 100@10.04 | d 200@10, f 100@10.04
  quote 9.90 10.04 => f takes d 100@10.04 # edge.discretion f d`,
);

example(
  "an arriving order uses its discretion",
  "edgx-2015",
  `
  sell s 100@10.03
  buy d 200@10 discretion=0.03 => d takes s 100@10.03 | d 100@10 # edge.discretion d s`,
);

example(
  "discretion is for day limit orders",
  "edgx-2015",
  `
  quote 9.90 10.10
  buy _ 100@9 discretion=0.01 ioc => rejected edge.discretion
  buy _ 100@9 discretion=-0.01 => rejected edge.discretion
  buy _ 100 primary-peg discretion=0.01 => rejected edge.discretion`,
);

example(
  "an arrival meets discretion by stamp, reserves and all",
  "edgx-2015",
  `
  buy a 200@9.98 discretion=0.10 maxFloor=100
  buy b 100@10.00 discretion=0.10
  buy c 100@9.99 discretion=0.10
  sell s 350@10.05 => s takes a 100@10.05, s takes a 100@10.05, s takes b 100@10.05, s takes c 50@10.05`,
);

example(
  "the settling book meets discretion by ranked price, class and stamp",
  "edgx-2015",
  `
  quote 9.90 10.03
  buy a 100@9.98 discretion=0.10
  buy h 100@10.00 discretion=0.10 hidden
  buy b 100@10.00 discretion=0.10
  buy c 100@10.00 discretion=0.10
  buy e 100@9.99 discretion=0.10
  buy n 100@10.01 discretion=0.01
  sell s 500@10.05
  quote 9.90 10.20 => s takes b 100@10.05, s takes c 100@10.05, s takes h 100@10.05, s takes e 100@10.05,
    s takes a 100@10.05`,
);

example(
  "discretion meets an away quote that is off the step on a tick",
  "edgx-2015",
  `
  quote 10.015 10.20
  buy d 200@10 discretion=0.05
  sell s 100@10 ioc => s takes d 100@10.02`,
);

example(
  "stops wait for a later sale, and arrive in entry order",
  "edgx-2015",
  `
  sale 10.10
  sell s 150@10.20
  buy a 100@10.20 stopPrice=10.06
  buy b 100@10.20 stopPrice=10.05 | s 150@10.20
  replace a stopPrice=10.05 => replaced
  sale 10.04
  status halted
  sale 10.05
  status trading
  sale 10.05 primary=false => a takes s 100@10.20, b takes s 50@10.20 | b 50@10.20 # edge.stop a, edge.stop b
  sale 10.05
  replace b price=10.10 => replaced | b 50@10.10`,
);

example(
  "the book settles after each stop, and a market stop needs an NBO",
  "edgx-2015",
  `
  buy a 100 market stopPrice=10
  buy b 100 market stopPrice=10
  buy c 100@9 stopPrice=10 hidden
  sell s 100@10.20
  sale 10 => a takes s 100@10.20, cancelled b 100 | c 100@9 hidden # edge.collar b`,
);
