import { given } from "../testing/given.js";

const OWN = "firm=F stp=decrement";

given(
  { rulebook: "us-equities" },
  `quote 10.00 10.10; buy a 100 10.10 hidden=true ${OWN}
  sell p 500 kind=midpoint-peg ${OWN} => cancelled a 100, cancelled p 100 | p 10.05 hidden
  quote 10.12 10.10 |
  replace p qty=300 price=10.01 |`,
).allows(
  "a decremented peg that was replaced while it waited off the book to be cancelled",
  "cancel p => silence, cancelled p 300",
);
