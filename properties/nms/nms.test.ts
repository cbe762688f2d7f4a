import { given } from "../testing/given.js";

const { holds, breaks, allows } = given({ rulebook: "edgx-2015" });

holds("nms.tick", "a sub-penny bid is refused", "buy a 100 1.0001 => rejected");
holds("nms.tick", "a fine bid below a dollar is taken", "buy a 100 0.9999");
allows("a sub-penny bid to be rounded", "buy a 100 1.005 | a 1.00");
breaks("nms.tick", "it is displayed", "buy a 100 1.005 | a 1.005");
breaks("nms.tick", "it trades as displayed", "sell a 100 0.99995; buy b 100 1.00 => trade a b 0.99995 100");
breaks("nms.tick", "a fine bid below a dollar is refused", "buy a 100 0.99; buy b 100 0.9999 => rejected");
