import { given } from "../testing/given.js";

const { holds, breaks, abstains } = given({ rulebook: "edgx-2015", features: ["registration"] });
const capital = (net) => `firm MM netCapital=${net} requiredCapital=90071992547409930`;
const traders = (suspended) => `firm MM traders=[{"id":"t","suspended":${suspended}}]`;

holds("registration.capital", "exactly enough", capital("90071992547409930.00"));
breaks("registration.capital", "exactly enough is a ground", `${capital("90071992547409930")} => standing net-capital`);
holds("registration.capital", "a cent short", `${capital("90071992547409929.99")} => standing net-capital`);
breaks("registration.capital", "a cent short is no ground", capital("90071992547409929.99"));
abstains("registration.capital", "no figures", "firm MM");
holds("registration.trader", "all are suspended", `${traders(true)} => standing no-trader`);
breaks("registration.trader", "a suspended trader counts", traders(true));
breaks(
  "registration.trader",
  "the ground is never lifted",
  `${traders(true)} => standing no-trader; ${traders(false)}`,
);
holds("registration.clearing", "a correspondent", "firm MM clearing=correspondent");
breaks("registration.clearing", "a service is a ground", "firm MM clearing=service => standing no-clearing");
breaks("registration.clearing", "none is no ground", "firm MM clearing=none");
given({ rulebook: "edgx-2015", features: [] }).abstains("registration.clearing", "undeclared", "firm MM clearing=none");
