import { anyCancel, anyReplace } from "../generators/moves.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";

const around = (s: Script, shares: number) => Math.max(1, shares + s.random.nudge());

/** One of some sets of terms, or none if the engine lacks what it calls for. */
function anyOf(s: Script, ways: readonly SomeTerms[]): SomeTerms {
  const way = s.random.pick(ways);
  return s.scope.rulebook.vocabulary.featuresOf(way).every((feature) => s.can(feature)) ? way : {};
}

/** It arrives for about as many shares as the makers within its limit have between them. */
function addsUp(s: Script): void {
  const { random, lot } = s;
  s.quoteAt(-4, random.pick([1, 5, 5]));
  const makers: SomeTerms[] = [
    ...[{}, {}, {}, { hidden: true }, { maxFloor: lot, qty: 3 * lot }],
    ...[{ allOrNone: true }, { hidden: true, minQty: 2 * lot, qty: 3 * lot }, { kind: "midpoint-peg" } as const],
  ];
  random.times(1, 4, () =>
    s.offer({ price: s.at(random.between(0, 2)), qty: lot * random.between(1, 3), ...anyOf(s, makers) }),
  );
  random.times(1, 2, () => {
    const price = s.at(random.between(0, 3));
    const within = s.market.book[s.contra].orders(price).reduce((shares, { open }) => shares + open, 0);
    const ways: SomeTerms[] = [{}, {}, {}, { tif: "ioc" }, { hidden: true }, { kind: "market", price: undefined }];
    const id = s.bid({ price, qty: around(s, within || lot), allOrNone: true, ...anyOf(s, ways) });
    const left = s.find(id);
    if (left && random.percent(50))
      s.replace(id, { qty: around(s, left.open - 1), price: s.step(price, random.between(0, 1)) });
  });
}

/** It rests among other bids, and offers come for about its size. */
function isPassedOver(s: Script): void {
  const { random, lot } = s;
  s.quoteAt(-3, 3);
  if (random.percent(40)) s.bid({ price: s.at(random.between(0, 1)) });
  const qty = lot * random.between(2, 4);
  const ways: SomeTerms[] = [{}, {}, {}, { hidden: true }, { kind: "midpoint-peg", price: undefined }];
  const id = s.bid({ price: s.at(0), qty, allOrNone: true, ...anyOf(s, ways) });
  random.times(0, 2, () => s.bid({ price: s.at(random.between(-1, 0)) }));
  const size = () => around(s, random.pick([qty, qty, qty - lot, lot, s.find(id)?.open ?? qty + lot]));
  const hit = () => s.hit(s.at(random.between(-1, 0)), size());
  const lock = () => s.offer({ price: s.at(random.between(-1, 0)), qty: size() });
  random.times(3, 6, () => random.pick([hit, hit, lock, lock, () => anyReplace(s, id)])());
}

/** Small offers rest across it and beyond it, and are then moved or made larger until they would add up. */
function makersMove(s: Script): void {
  const { random, lot } = s;
  s.quoteAt(-8, 8);
  const qty = lot * random.between(2, 3);
  s.bid({ price: s.at(0), qty, allOrNone: true });
  const offers = random
    .shuffled([
      { price: s.at(random.between(1, 3)), qty: lot },
      { price: s.at(random.between(-5, 0)), qty: qty - lot },
    ])
    .map((terms) => s.offer(terms));
  const moves = [
    () => s.replace(random.pick(offers), { price: s.at(random.between(-3, 0)) }),
    () => s.replace(random.pick(offers), { price: s.at(random.between(-3, 0)) }),
    () => s.replace(random.pick(offers), { qty: around(s, qty) }),
    () => anyCancel(s),
  ];
  random.times(2, 4, () => random.pick(moves)());
}

export const AON_SCENARIOS: readonly Scenario[] = [
  { aims: ["aon.whole"], play: addsUp },
  { aims: ["aon.resting"], play: isPassedOver },
  { aims: ["aon.resting"], play: makersMove },
];
