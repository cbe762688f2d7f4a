import { example } from "../testing/example.js";

const SETUP = "edgx-2015 unmirrored";

example(
  "less than the required capital is a ground, to the cent",
  SETUP,
  `
  firm MM - netCapital=1
  firm MM - requiredCapital=1
  firm MM - netCapital=90071992547409.93 requiredCapital=90071992547409.93
  firm MM - netCapital=90071992547409.93 requiredCapital=90071992547409.94 => standing net-capital # registration.capital
  firm MM - netCapital=9 requiredCapital=10
  firm MM - netCapital=10 requiredCapital=9 => standing # registration.capital`,
);

example(
  "having no trader in good standing is a ground",
  SETUP,
  `
  firm MM - traders=a!+b
  firm MM - traders=a!+b! => standing no-trader # registration.trader
  firm XX - traders= => standing no-trader # registration.trader`,
);

example(
  "having no way to clear is a ground",
  SETUP,
  `
  firm MM - clearing=direct
  firm MM - clearing=service
  firm MM - clearing=correspondent
  firm MM - clearing=none => standing no-clearing # registration.clearing
  firm MM - clearing=none traders= => standing no-trader no-clearing`,
);

example(
  "a ground does not end a registration",
  SETUP,
  `
  firm MM A clearing=none => standing no-clearing, MM buy breached, MM sell breached`,
);
