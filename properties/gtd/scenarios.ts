import { SECOND } from "../../oracles/market/time.js";
import { anyReplace } from "../generators/moves.js";
import type { Scenario } from "../generators/scenario.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { setState } from "../nms/generating.js";
import { inSeconds, meetExpiry, until } from "./generating.js";

/** An order of any sort is filled in part, replaced or cancelled, and then its time comes. */
function livesAndExpires(s: Script): void {
  const { random, lot } = s;
  s.quoteAt(-3, random.pick([0, 3, 3]));
  const ways: SomeTerms[] = [
    ...[{}, {}, {}, { hidden: true }, { maxFloor: lot }, { postOnly: true }, { discretion: s.tick() }],
    ...[{ stopPrice: s.at(1) }, { stopPrice: s.at(1) }, { kind: "midpoint-peg" } as const, { allOrNone: true }],
  ];
  const offered = ways.filter((way) => s.scope.rulebook.vocabulary.featuresOf(way).every((each) => s.can(each)));
  const expiry = inSeconds(s, 6);
  const id = s.bid({ price: s.at(0), qty: 3 * lot, ...random.pick(offered), ...until(expiry) });
  if (random.percent(50)) s.bid({ price: s.at(random.between(-1, 0)) });
  // It follows the bid that is about to expire.
  if (random.percent(40)) s.bid({ kind: random.pick(["primary-peg", "mdo"]) });
  const hit = () => s.hit(s.at(0), lot);
  random.times(0, 2, () =>
    random.pick([hit, hit, () => anyReplace(s, id), () => anyReplace(s, id), () => s.cancel(id)])(),
  );
  const order = s.find(id);
  if (order) meetExpiry(s, order);
  s.waitUntil(expiry + 2 * SECOND);
  s.hit(s.at(-1), 2 * lot);
}

/** An order's time comes during a halt, or just after one. */
function expiresAroundHalt(s: Script): void {
  const { random } = s;
  s.quoteAt(-3, 3);
  const id = s.bid({ price: s.at(0), ...until(inSeconds(s, 4)) });
  setState(s, random.pick(["halted", "halted", "halted", "limit"]));
  if (random.percent(20)) setState(s, "trading");
  const order = s.find(id);
  if (order) meetExpiry(s, order);
  s.send({ type: "clock" });
  setState(s, "trading");
  s.hit(s.at(0));
}

/** An order goes before its time, and another takes its id or its place. The first one's time must do nothing. */
function outlivedByItsTime(s: Script): void {
  const { random } = s;
  s.quoteAt(-3, 3);
  const expiry = inSeconds(s, 4);
  const id = s.bid({ price: s.at(0), ...until(expiry) });
  if (random.percent(50)) s.cancel(id);
  else s.hit(s.at(0));
  const next = { price: s.at(0), ...(random.percent(30) && until(expiry + 60 * SECOND)) };
  s.order(s.side, next, s.exchange.venue.settings.idReuse === "finished" ? id : undefined);
  s.waitUntil(expiry + SECOND);
  s.hit(s.at(0));
}

/** Orders whose times are out of step with their entry, and often the same. */
function expireInTurn(s: Script): void {
  const { random } = s;
  s.quoteAt(-4, 3);
  const first = inSeconds(s, 10);
  const ids: string[] = [];
  random.times(3, 8, () =>
    ids.push(s.bid({ price: s.at(random.between(-2, 0)), ...until(first + random.between(0, 3) * 5 * SECOND) })),
  );
  if (random.percent(40)) s.cancel(random.pick(ids));
  random.times(2, 4, () => {
    const order = s.find(random.pick(ids));
    if (order) meetExpiry(s, order);
  });
}

/** An order's time is about now, or about the close. */
function atTheEdges(s: Script): void {
  const { random } = s;
  const now = inSeconds(s, 0);
  s.waitUntil(now);
  s.bid({ price: s.at(-1), ...until(now + random.pick([-SECOND, 0, SECOND])) });
  const { close } = s.exchange.venue;
  if (!s.has("nms.close") || random.percent(30)) return;
  s.bid({ price: s.at(0), ...until(close + random.pick([-SECOND, 0, 60 * SECOND, 60 * SECOND, 60 * SECOND])) });
  s.waitUntil(close + SECOND);
  s.send({ type: "clock" });
}

export const GTD_SCENARIOS: readonly Scenario[] = [
  { aims: ["gtd.expire"], play: livesAndExpires },
  { aims: ["gtd.expire"], play: expireInTurn },
  { aims: ["gtd.expire"], play: atTheEdges },
  { aims: ["gtd.expire"], play: expiresAroundHalt },
  { aims: ["gtd.expire"], delicate: true, play: outlivedByItsTime },
];
