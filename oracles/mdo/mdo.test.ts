import { example } from "../testing/example.js";

example(
  "an MDO is at the NBB plus its offset, and never above the midpoint",
  "edga-2025",
  `
  quote 10.00 10.05
  buy a 100 mdo # ~mdo.peg a
  buy b 100 mdo offset=-0.02 # ~mdo.peg b
  buy c 100 mdo offset=0.04 hidden | c 100@10.025 hidden, a 100@10.00, b 100@9.98 # ~mdo.peg c
  quote 10.00 - => cancelled a 100, cancelled b 100, cancelled c 100 # mdo.peg a, mdo.peg b, mdo.peg c`,
);

example(
  "it trades up to and including the midpoint",
  "edga-2025",
  `
  quote 10.00 10.10
  buy m 500 mdo
  sell a 100@10.06 ioc => cancelled a 100 # not mdo.sub-penny
  sell b 100@10.05 ioc => b takes m 100@10.05 # mdo.discretion b m
  sell c 100@10.02 ioc => c takes m 100@10.02 # mdo.discretion c m
  sell d 100@10.00 ioc => d takes m 100@10.00
  cancel m => cancelled m 200
  sell h 200@10.05 hidden
  buy l 100@10 discretion=0.05 => l takes h 100@10.05
  buy n 100 mdo => n takes h 100@10.05 # mdo.discretion n h`,
);

example(
  "its limit bounds its rank and its discretion",
  "edga-2025",
  `
  quote 10.00 10.10
  buy a 100@9.98 mdo # ~mdo.limit a
  buy b 100@10.02 mdo | b 100@10.00, a 100@9.98
  buy p 100@9.00 primary-peg
  sell s 100@10.03 ioc => cancelled s 100
  quote 10.03 10.10 | b 100@10.02, a 100@9.98, p 100@9.00 # ~mdo.limit b
  buy c 100@10.03 mdo # ~mdo.limit c`,
);

example(
  "it does not hold the NBB up",
  "edga-2025",
  `
  quote 10.00 10.10
  buy m 100 mdo
  buy odd 99 mdo
  buy p 100 primary-peg
  quote 9.90 10.10 | m 100@9.90, odd 99@9.90, p 100@9.90 # ~mdo.not-nbbo m
  quote 9.95 10.10
  buy n 100@10.05 mdo`,
);

example(
  "it trades at a fraction of a cent at the midpoint",
  "edga-2025",
  `
  quote 10.00 10.05
  buy m 100 mdo
  sell s 100 midpoint-peg => s takes m 100@10.025 # mdo.sub-penny s m`,
);

example(
  "it trades at the half tick",
  "edga-2025",
  `
  quote 10.00 10.10
  buy m 100 mdo hidden
  sell p 1@10.00 postOnly iso
  sell s 100@9.99 iso => s takes m 100@9.995 # mdo.sub-penny s m`,
);

example(
  "below $1.00 it trades in hundredths of a cent",
  "edga-2025 unmirrored",
  `
  quote 0.90 1.20
  buy m 200 mdo
  sell a 100@0.9999 => a takes m 100@0.9999 # not mdo.sub-penny
  sell b 100@1.00 => b takes m 100@1.00`,
);

example(
  "it takes only the modifiers of its own rule",
  "edga-2025",
  `
  quote 10.00 10.10
  buy _ 100 mdo postOnly => rejected mdo.modifiers
  buy _ 100 mdo iso => rejected mdo.modifiers
  buy _ 100 mdo stopPrice=10 => rejected mdo.modifiers
  buy _ 200 mdo maxFloor=100 => rejected mdo.modifiers
  buy _ 100 mdo hidden minQty=100 => rejected mdo.modifiers
  buy _ 100 mdo discretion=0.01 => rejected mdo.modifiers
  buy _ 100 mdo ioc => rejected mdo.terms
  buy _ 100 mdo fok => rejected mdo.terms
  buy _ 100 mdo routable => rejected mdo.terms
  buy _ 100 mdo offset=0.01 => rejected mdo.terms
  quote 10.00 -
  buy _ 100 mdo => rejected mdo.terms
  quote - 10.10
  buy _ 100 mdo qdp => rejected mdo.terms`,
);
