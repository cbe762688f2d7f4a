import { example } from "../testing/example.js";

example(
  "orders expire in the order of their times, and at those very instants",
  "price-time+gtd",
  `
  buy a 3@10.00 gtd expireTime=10:00:20
  buy b 2@10.00 gtd expireTime=10:00:10
  buy c 1@10.00 gtd expireTime=10:00:30
  10:00:09.999999999 sell s 1@10.00 => s takes a 1@10.00
  10:00:20 clock => cancelled b 2, cancelled a 2 | c 1@10.00 # gtd.expire b, gtd.expire a
  10:00:30 clock => cancelled c 1 # gtd.expire c`,
);

example(
  "the time goes with gtd alone, must be later than now, and is fixed",
  "price-time+gtd",
  `
  buy _ 1@10 gtd => rejected gtd.expire
  buy _ 1@10 expireTime=11:00:00 => rejected gtd.expire
  buy _ 1@10 gtd expireTime=10:00:00 => rejected gtd.expire
  buy a 1@10 gtd expireTime=10:00:00.000000001
  replace a expireTime=11:00:00 => rejected book.replace
  replace a qty=2 expireTime=10:00:00.000000001 => replaced
  10:00:01 clock => cancelled a 2`,
);

example(
  "a peg follows an expiry, a halt does not put one off, and the close comes first",
  "edga-2025+gtd",
  `
  quote 9.90 10.10
  buy _ 100 mdo gtd expireTime=11:00:00 => rejected mdo.terms
  buy a 100@10.00 gtd expireTime=10:00:10
  buy b 100@9.80 gtd expireTime=10:00:20
  buy p 100 primary-peg gtd expireTime=17:00:00
  10:00:10 clock => cancelled a 100 | p 100@9.90, b 100@9.80
  status halted
  10:00:20 clock => cancelled b 100
  16:00:00 clock => cancelled p 100`,
);
