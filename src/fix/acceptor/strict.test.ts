import fc from "fast-check";
import { expect, it } from "vitest";
import { parseFields } from "../codec.js";
import { readRequest } from "../requests.js";
import { VENUE_TAGS } from "../tags.js";
import { now, wire } from "../testing/peer.js";
import { BadField } from "../values.js";
import { VERSIONS } from "../versions.js";
import { StrictChecks } from "./strict.js";

const SEEDED = { seed: 14, numRuns: 500 };
const ORDER = `35=D|49=A|56=B|34=2|52=${now()}|11=a|21=1|55=X|54=1|60=${now()}|38=1|40=2|44=1`;
const order = (fields, version) => parseFields(wire([ORDER, ...fields].join("|"), version));

const group = (countTag, entry) =>
  fc.array(entry, { maxLength: 4 }).map((all) => [`${countTag}=${all.length}`, ...all.flat()]);
const subIds = group(
  802,
  fc.subarray(["803=1"]).map((rest) => ["523=X", ...rest]),
);
const party = fc
  .tuple(fc.subarray(["447=D", "452=1"]), fc.oneof(fc.constant([]), subIds))
  .map((rest) => ["448=P", ...rest.flat()]);

it("takes any well-formed Parties, and names any one count that is wrong", () => {
  const version = fc.constantFrom("FIX.4.4", "FIXT.1.1");
  fc.assert(
    fc.property(version, group(453, party), fc.nat(), fc.nat(9), (version, fields, pick, wrong) => {
      const checks = new StrictChecks(version, VENUE_TAGS, false);
      checks.inTurn(order(fields, version));
      const counts = [...fields.keys()].filter((index) => /^(453|802)=/.test(fields[index]));
      const at = counts[pick % counts.length];
      const [tag, count] = fields[at].split("=").map(Number);
      fc.pre(wrong !== count);
      const miscounted = order(fields.with(at, `${tag}=${wrong}`), version);
      expect(() => checks.inTurn(miscounted)).toThrow(expect.objectContaining({ tag, reason: 16 }));
    }),
    SEEDED,
  );
});

it("answers any mixture of tags and values with nothing worse than a Reject", () => {
  const tag = fc.constantFrom(
    -1,
    0,
    18,
    40,
    43,
    59,
    78,
    79,
    111,
    122,
    126,
    447,
    448,
    453,
    523,
    627,
    628,
    802,
    1138,
    9303,
    20007,
  );
  const value = fc.constantFrom(
    "",
    "0",
    "1",
    "2",
    "-1",
    "1.5",
    "Y",
    "P",
    "d f",
    "9".repeat(30),
    "__proto__",
    "{}",
    now(),
  );
  const fields = fc.array(
    fc.tuple(tag, value).map((field) => field.join("=")),
    { maxLength: 8 },
  );
  let refused = 0;
  fc.assert(
    fc.property(fc.constantFrom(...VERSIONS), fields, (version, fields) => {
      const [checks, message] = [new StrictChecks(version, VENUE_TAGS, false), order(fields, version)];
      for (const check of [
        () => checks.onArrival(message),
        () => checks.inTurn(message),
        () => readRequest(message, VENUE_TAGS, "a", 0),
      ]) {
        try {
          check();
        } catch (error) {
          expect(error).toBeInstanceOf(BadField);
          refused++;
        }
      }
    }),
    SEEDED,
  );
  expect(refused).toBeGreaterThan(100);
});
