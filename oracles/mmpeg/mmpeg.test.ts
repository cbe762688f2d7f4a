import { example } from "../testing/example.js";

const SETUP = "edgx-2015 unmirrored unmonitored";

example(
  "it is 8% from the NBBO, or the last sale, rounded into the band",
  SETUP,
  `
  firm MM A
  buy z 100 mm-peg firm=MM => rejected mmpeg.price # mmpeg.price z
  sale 20.00
  quote 10.01 -
  buy a 100 mm-peg firm=MM # ~mmpeg.price a
  sell b 100 mm-peg firm=MM | a 100@9.21, b 100@21.60 # ~mmpeg.price b
  quote 10.01 10.01 | a 100@9.21, b 100@10.81 # ~mmpeg.price b
  quote 10.02 10.01 | a 100@9.21, b 100@10.81`,
);

example(
  "it goes when it has no reference",
  SETUP,
  `
  firm MM A
  quote 10 11
  buy a 100@10 mm-peg firm=MM # ~mmpeg.price a
  quote - 11 => cancelled a 100 # mmpeg.price a, not mmpeg.eligible`,
);

example(
  "the clock re-prices it",
  SETUP,
  `
  09:00:00 firm MM A
  quote 100 101
  buy a 100 mm-peg firm=MM | a 100@80
  09:45:00 clock | a 100@92
  15:35:00 clock | a 100@80`,
);

// 181 is 9.5% under 200, and 8% under 196.73.
example(
  "it stays until it is the Defined Limit away",
  SETUP,
  `
  firm MM A
  quote 196.73 300
  buy p 100 primary-peg hidden offset=-50
  buy a 100 mm-peg firm=MM
  quote 199.99 300 | a 100@181, p 100@149.99 hidden
  quote 200 300 | a 100@184, p 100@150 hidden # ~mmpeg.reprice a`,
);

// 96 is 4% under 100, and 8% under 104.34.
example(
  "it stays until it is four points inside",
  SETUP,
  `
  firm MM A
  quote 104.34 300
  buy a 100 mm-peg firm=MM
  quote 100.01 300 | a 100@96
  quote 100 300 | a 100@92`,
);

example(
  "mmPegInnerPoints sets how far inside",
  `${SETUP} mmPegInnerPoints=1`,
  `
  firm MM A
  quote 100 300
  buy a 100 mm-peg firm=MM
  quote 98.93 300 | a 100@92
  quote 98.92 300 | a 100@91.01`,
);

example(
  "it is a displayed day order from a registered firm",
  SETUP,
  `
  firm MM A
  firm BB B
  quote 100 101
  buy _ 100 mm-peg => rejected mmpeg.eligible
  buy _ 100 mm-peg firm=XX => rejected mmpeg.eligible
  buy _ 100 mm-peg firm=BB => rejected mmpeg.eligible
  buy _ 100 mm-peg firm=MM hidden => rejected mmpeg.eligible
  buy _ 100 mm-peg firm=MM ioc => rejected mmpeg.eligible
  buy a 100 mm-peg firm=MM
  firm MM -
  replace a qty=200 => replaced | a 200@92`,
);

example(
  "its limit ends it",
  SETUP,
  `
  firm MM A
  quote 100 200
  buy z 100@91.99 mm-peg firm=MM => rejected mmpeg.eligible # mmpeg.eligible z
  buy a 100@92 mm-peg firm=MM
  buy b 100@92 mm-peg firm=MM
  buy p 100@92 primary-peg hidden
  replace a price=91.99 => rejected mmpeg.eligible # mmpeg.eligible a
  replace a price=92.01 => replaced
  quote 101 200
  replace b qty=50 => replaced
  replace b qty=200 => replaced, cancelled b 200 # mmpeg.eligible b
  quote 110 200 => cancelled a 100 | p 100@92 hidden # mmpeg.eligible a`,
);
