import { plus } from "../../oracles/market/mirror.js";
import { STP_MODES, type StpMode } from "../../oracles/stp/family.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { anyGroup, modesOf } from "./generating.js";

const anyMode = (s: Script): StpMode => s.random.pick(modesOf(s));

/** The terms of the firm that prevention is about. */
const own = (s: Script, stp: StpMode = anyMode(s)): SomeTerms => ({ firm: s.firms[0], stp });

/** Mostly with the taker's value, and sometimes with another, since the taker's decides. */
const ownMaker = (s: Script, stp: StpMode): SomeTerms => own(s, s.random.percent(65) ? stp : anyMode(s));

const other = (s: Script): SomeTerms => ({ firm: s.firms[1], stp: s.random.percent(40) ? anyMode(s) : undefined });

/** One of some sets of terms, among those that this engine takes. */
function anyOf(s: Script, choices: readonly SomeTerms[]): SomeTerms {
  const { vocabulary } = s.scope.rulebook;
  return s.random.pick(choices.filter((terms) => vocabulary.featuresOf(terms).every((each) => s.can(each))));
}

/** Shows what is left of the offers, and in what order, to an engine that gives no book. */
function reveal(s: Script): void {
  if (!s.watching) s.flash(s.side, { price: s.at(2), qty: s.lot * s.random.between(1, 9), firm: s.firms[1] });
}

/** A queue with the firm's own offers among others, and then its bid, with a size on or beside the maker's. */
const meetInQueue = (stp: StpMode) => (s: Script) => {
  const { random, lot } = s;
  s.quoteAt(-3, 4);
  const ahead = random.pick([0, 0, lot, 2 * lot]);
  if (ahead > 0) s.offer({ price: s.at(random.between(-1, 0)), qty: ahead, ...other(s) });
  const qty = lot * random.between(2, 4);
  const shape = anyOf(s, [{}, {}, {}, { hidden: true }, { maxFloor: lot }]);
  const maker = s.offer({ price: s.at(0), qty, ...shape, ...ownMaker(s, stp) });
  random.times(0, 2, () =>
    s.offer({ price: s.at(random.between(0, 1)), ...(random.percent(30) ? ownMaker(s, stp) : other(s)) }),
  );
  const size = ahead + random.pick([qty, qty, qty - 1, qty + 1, lot, qty + 3 * lot, qty + 3 * lot]);
  const how = anyOf(s, [{}, {}, {}, {}, { tif: "ioc" }, { hidden: true }, { kind: "market", price: undefined }]);
  const taker = s.bid({ price: s.at(random.between(0, 1)), qty: size, ...how, ...own(s, stp) });
  // A replace shows the total that a decrement has left.
  const left = s.find(maker) ?? s.find(taker);
  if (left && random.percent(40)) s.replace(left.id, { qty: Math.max(1, left.terms.qty + random.pick([-1, -1, lot])) });
  reveal(s);
};

export const STP_SCENARIOS: readonly Scenario[] = [
  ...STP_MODES.map((mode) => ({ aims: [`stp.${mode}`], play: meetInQueue(mode) })),
  {
    // What a decrement leaves: the maker's place in its queue, its display and its total.
    aims: ["stp.decrement"],
    play(s) {
      const { random, lot } = s;
      const shape = anyOf(s, [{}, {}, { hidden: true }, { maxFloor: 2 * lot }]);
      const maker = s.offer({ price: s.at(0), qty: 6 * lot, ...shape, ...own(s, "decrement") });
      s.offer({ price: s.at(0), hidden: shape.hidden, firm: s.firms[1] });
      if (random.percent(30)) s.flash(s.side, { price: s.at(0), firm: s.firms[1] });
      s.bid({ price: s.at(0), qty: random.pick([1, lot, 3 * lot]), ...own(s, "decrement") });
      const total = s.find(maker)?.terms.qty ?? lot;
      if (random.percent(60))
        s.replace(maker, random.pick([{ qty: total - 1 }, { qty: total + 1 }, { price: s.at(1) }]));
      reveal(s);
    },
  },
  {
    // A resting minimum that the firm's own taker meets, or just misses.
    aims: ["stp.scope"],
    play(s) {
      if (!s.can("min-qty")) return meetInQueue(anyMode(s))(s);
      const { random, lot } = s;
      s.quoteAt(-3, 4);
      s.offer({ price: s.at(0), qty: 4 * lot, hidden: true, minQty: 2 * lot, ...own(s) });
      s.offer({ price: s.at(random.between(0, 1)), hidden: true, qty: 3 * lot, firm: s.firms[1] });
      random.times(1, 2, () => s.flash(s.side, { price: s.at(1), qty: 2 * lot - random.pick([0, 1, 1]), ...own(s) }));
      s.flash(s.side, { price: s.at(1), qty: 6 * lot, minQty: 4 * lot, ...own(s) });
    },
  },
  {
    // Every way for two orders to be, or not to be, within one scope.
    aims: ["stp.scope"],
    play(s) {
      const party = () =>
        s.random.percent(60)
          ? { ...own(s), stpGroup: anyGroup(s, 60) }
          : s.random.pick([{ firm: s.firms[0] }, { firm: s.firms[0] }, { ...other(s), stp: anyMode(s) }, {}]);
      s.random.times(2, 4, () => {
        s.offer({ price: s.at(0), qty: 2 * s.lot, ...party() });
        s.flash(s.side, { price: s.at(0), ...party() });
      });
    },
  },
  {
    // Two firms whose names differ only in the first letter, in the last or in case.
    aims: ["stp.scope"],
    play(s) {
      const [firm] = s.firms;
      // No invented name has a vowel.
      for (const like of s.random.shuffled([`A${firm.slice(1)}`, `${firm.slice(0, -1)}A`, firm.toLowerCase()])) {
        s.offer({ price: s.at(0), ...own(s) });
        s.flash(s.side, { price: s.at(0), ...own(s), firm: like });
      }
    },
  },
  {
    // One of the two has been replaced, or has traded, before they meet.
    aims: ["stp.scope"],
    play(s) {
      const { random, lot } = s;
      const stp = anyMode(s);
      const stpGroup = anyGroup(s, 40);
      const shape = anyOf(s, [{}, {}, { maxFloor: lot }]);
      const offer = s.offer({ price: s.at(1), qty: 4 * lot, ...shape, ...own(s, stp), stpGroup });
      const bid = s.bid({ price: s.at(-1), qty: 3 * lot, ...own(s, stp), stpGroup: stpGroup && anyGroup(s, 100) });
      if (random.percent(40)) s.flash(s.side, { price: s.at(1), firm: s.firms[1] });
      if (random.percent(50)) s.replace(offer, random.pick([{ qty: 3 * lot }, { qty: 5 * lot }, { price: s.at(0) }]));
      if (random.percent(60)) s.replace(bid, { price: s.at(1) });
      s.bid({ price: s.at(1), ...own(s, stp) });
    },
  },
  {
    // A size that must fill, which the other firms' offers meet or just miss.
    aims: ["stp.scope", "stp.cancel-oldest"],
    delicate: true,
    play(s) {
      const { random, lot } = s;
      const stp = s.can("stp-cancel-oldest") && random.percent(50) ? "cancel-oldest" : anyMode(s);
      s.quoteAt(-3, 4);
      const theirs = { qty: 2 * lot, firm: s.firms[1] };
      for (const terms of random.shuffled([theirs, { qty: lot * random.between(1, 4), ...ownMaker(s, stp) }]))
        s.offer({ price: s.at(random.between(0, 1)), ...terms });
      const qty = 2 * lot + random.pick([0, 1, 1, lot]);
      const conditions = s.scope.rulebook.vocabulary.terms;
      const least = [...conditions].flatMap(([name, { sizeCondition, type }]): SomeTerms[] =>
        sizeCondition
          ? [{ tif: "ioc" } as const, { hidden: true }].map((how) => ({ ...how, [name]: type === "flag" || qty }))
          : [],
      );
      const how = anyOf(s, [{ tif: "fok" }, { tif: "fok" }, ...least, {}]);
      s.bid({ price: s.at(1), qty, ...how, ...own(s, stp) });
      reveal(s);
    },
  },
  {
    // A maker that is reached in some other way than at a plain limit, or a taker that would rather not take.
    aims: ["stp.scope"],
    delicate: true,
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-2, 2);
      const maker = anyOf(s, [
        { price: s.at(0) },
        { price: s.at(0), hidden: true },
        { price: s.at(0), hidden: true, minQty: 2 * lot },
        { price: s.at(1), discretion: s.tick() },
        { kind: "mdo" },
        { kind: "mdo" },
        { kind: "mdo", qdp: true },
        { kind: "midpoint-peg" },
      ]);
      s.offer({ qty: 3 * lot, ...maker, ...own(s) });
      if (random.percent(50)) s.offer({ price: s.at(0), ...other(s) });
      random.times(1, 3, () => {
        const price = s.at(random.between(-1, 1));
        const taker = anyOf(s, [{ price }, { price }, { price, postOnly: true }, { kind: "midpoint-peg" }]);
        s.bid({ qty: lot * random.between(1, 4), ...taker, ...own(s) });
      });
    },
  },
  {
    // Two resting orders that the quote brings together.
    aims: ["stp.scope"],
    play(s) {
      const { random, lot } = s;
      s.quoteAt(-4, 2);
      const size = () => lot * random.between(1, 3);
      const pegs: SomeTerms[] = [
        { kind: "midpoint-peg" },
        { kind: "mdo" },
        { kind: "primary-peg", hidden: true },
        { kind: "market-peg", offset: plus(s.side, 0, -3 * s.tick()) },
      ];
      const offer = anyOf(s, [
        { price: s.at(0) },
        { price: s.at(0), hidden: true },
        { price: s.at(0), kind: "midpoint-peg" },
      ]);
      const bid = anyOf(s, [...pegs, { price: s.at(-1) }]);
      const orders = [
        () => s.bid({ qty: size(), ...bid, ...own(s) }),
        () => s.offer({ qty: size(), ...offer, ...own(s) }),
      ];
      for (const send of random.shuffled(orders)) send();
      if (random.percent(50)) s.offer({ price: s.at(0), hidden: s.can("hidden") || undefined, ...other(s) });
      s.quoteAt(random.between(-2, 0), 4);
      s.quoteAt(1, 5);
    },
  },
];
