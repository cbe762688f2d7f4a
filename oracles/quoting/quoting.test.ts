import { example } from "../testing/example.js";

const EDGX = "edgx-2015 unmirrored";
const NSX = "nsx-2010 unmirrored";
const MM = "firm=MM obligation";
const REGISTERED = "firm MM A => MM buy breached, MM sell breached";

example(
  "the duty runs from the open to the close, in registered securities",
  EDGX,
  `
  09:00:00 firm MM A
  buy a 100@10 ${MM}
  09:29:59.999999999 clock
  09:30:00 clock => MM buy met, MM sell breached # quoting.two-sided, not quoting.entry
  firm MM B => MM buy off, MM sell off, MM buy breached B, MM sell breached B # quoting.two-sided
  15:59:59.999999999 clock
  16:00:00 clock => cancelled a 100, MM buy off B, MM sell off B # quoting.two-sided, not quoting.replenish`,
);

example(
  "only the firm's identified, displayed round lot at one price counts",
  NSX,
  `${REGISTERED}
  buy _ 100@10 firm=MM
  buy _ 100@10 firm=XX obligation
  buy _ 100@10 hidden ${MM}
  buy _ 60@10 ${MM}
  buy _ 60@9.99 ${MM}
  buy a 40@10 ${MM} => MM buy met # quoting.size a, quoting.entry a, quoting.closer a, quoting.reference a
  quote 9.90 11
  sell b 150@11 ${MM} => MM sell met # quoting.size b, quoting.entry b, quoting.closer b`,
);

example(
  "a Market Maker Peg counts, and a waiting stop does not",
  EDGX,
  `${REGISTERED}
  quote 100 101
  buy _ 100@100 stopPrice=200 ${MM}
  buy p 100 primary-peg ${MM} => MM buy met
  quote 102 101 => MM buy breached
  buy _ 100 mm-peg firm=MM => MM buy met`,
);

example(
  "a fill or a cancel is a breach at once",
  EDGX,
  `${REGISTERED}
  buy a 100@10 ${MM} => MM buy met
  sell s 1@10 => s takes a 1@10, MM buy breached # quoting.replenish
  buy b 100@10 ${MM} => MM buy met
  cancel b => cancelled b 100, MM buy breached # quoting.replenish
  buy c 100@10 ${MM} => MM buy met
  cancel a => cancelled a 99
  replace c qty=99 => replaced, MM buy breached # not quoting.drift`,
);

example(
  "the reference is the NBB without the order, then the last sale",
  EDGX,
  `${REGISTERED}
  sale 100
  buy a 100@91.99 ${MM}
  replace a price=92 => replaced, MM buy met
  sale 200
  replace a price=93 => replaced, MM buy breached
  quote 101 - => MM buy met`,
);

/** A bid is first just outside and then at the Designated Percentage of $100, and so is an offer. */
const entry = (points) => `
  quote 100 100
  buy _ 100@${99 - points}.99 ${MM}
  buy _ 100@${100 - points} ${MM} => MM buy met
  sell _ 100@${100 + points}.01 ${MM}
  sell _ 100@${100 + points} ${MM} => MM sell met`;

/** A bid that has qualified is at the Defined Limit of $100, and just outside that of $100.01. */
const drift = (price, percentages) => `
  quote ${price} -
  buy a 100@${price} ${MM} => MM buy met
  quote 100 -
  quote 100.01 - => MM buy breached # quoting.drift a, quoting.percent-${percentages} a, not quoting.replenish
  quote 100 -`;

for (const [setup, time, points, limit] of [
  [EDGX, "09:44:59.999999999", 20, "78.50"],
  [`${EDGX} tier=1`, "09:45:00", 8, "90.50"],
  [EDGX, "15:34:59.999999999", 8, "90.50"],
  [EDGX, "15:35:00", 20, "78.50"],
  [`${EDGX} close=13:00:00`, "12:35:00", 8, "90.50"],
  [`${EDGX} close=13:00:00 earlyClose=relative`, "12:34:59.999999999", 8, "90.50"],
  [`${EDGX} close=13:00:00 earlyClose=relative`, "12:35:00", 20, "78.50"],
  [`${EDGX} tier=2 previousClose=0.50`, "09:30:00", 28, "70.50"],
  [`${EDGX} tier=2 tierPrice=previous-close`, "12:00:00", 28, "70.50"],
  [`${EDGX} tier=2 tierPrice=previous-close previousClose=1.00`, "12:00:00", 28, "70.50"],
  [`${EDGX} tier=2 tierPrice=previous-close previousClose=0.9999`, "12:00:00", 30, "68.50"],
  [`${NSX} pauseTrigger=10`, "09:44:59.999999999", 20, "78.50"],
  [`${NSX} pauseTrigger=10`, "09:45:00", 8, "90.50"],
  [`${NSX} pauseTrigger=30 close=13:00:00`, "12:34:59.999999999", 28, "70.50"],
  [`${NSX} pauseTrigger=30 close=13:00:00`, "12:35:00", 20, "78.50"],
  [NSX, "09:30:00", 30, "68.50"],
  [NSX, "12:00:00", 30, "68.50"],
]) {
  const percentages = setup.startsWith("nsx") ? "trigger" : "tiers";
  example(`entry within ${points}% at ${time} in ${setup}`, setup, `${time} ${REGISTERED}${entry(points)}`);
  example(`drift to ${limit} at ${time} in ${setup}`, setup, `${time} ${REGISTERED}${drift(limit, percentages)}`);
}

example(
  "Tier 2 under $1.00 is judged by its reference",
  `${EDGX} tier=2`,
  `${REGISTERED}
  quote 0.90 -
  buy _ 100@0.6299 ${MM}
  buy _ 100@0.63 ${MM} => MM buy met`,
);

for (const setup of [EDGX, `${NSX} pauseTrigger=10`]) {
  example(
    `the clock narrows and widens the band in ${setup}`,
    setup,
    `
    09:30:00 ${REGISTERED}
    quote 100 101
    buy a 100@80 ${MM} => MM buy met
    09:45:00 clock => MM buy breached
    15:35:00 clock => MM buy met`,
  );
}

example(
  "a halt suspends it until the primary market's first regular-way sale",
  EDGX,
  `${REGISTERED}
  status halted => MM buy suspended, MM sell suspended # quoting.halt
  sale 10
  status trading
  quote 9 11
  sale 10 primary=false
  sale 10 regular=false
  sale 10 => MM buy breached, MM sell breached`,
);

example(
  "Limit and Straddle States suspend it while they last",
  EDGX,
  `${REGISTERED}
  status limit => MM buy suspended, MM sell suspended # quoting.luld
  status straddle
  status trading => MM buy breached, MM sell breached`,
);

example(
  "an excuse ends only by the same symbol, reason and firm",
  EDGX,
  `${REGISTERED}
  excuse granted active firm=XX
  excuse outage active => MM buy suspended, MM sell suspended # quoting.excused
  excuse outage active=false symbol=B
  excuse granted active=false
  excuse outage active=false firm=MM
  excuse outage active=false => MM buy breached, MM sell breached
  excuse granted active firm=MM => MM buy suspended, MM sell suspended # quoting.excused`,
);

example(
  "NSX has no suspensions",
  NSX,
  `${REGISTERED}
  status halted
  excuse outage active`,
);
