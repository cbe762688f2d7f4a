import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeFields, Framer, fieldsInOrder, frame, Garbled, MAX_BODY_BYTES, parseFields, shown } from "./codec.js";
import { Sequence, STORE_BYTES } from "./sequence.js";
import { wire } from "./testing/peer.js";
import { escapeText, jsonObject, price, sentence, unescapeText, whole, writeJson } from "./values.js";
import { VERSIONS } from "./versions.js";

const SEEDED = { seed: 42, numRuns: 500 };
const read = (...chunks) => {
  const framer = new Framer();
  return chunks.flatMap((chunk) => framer.push(chunk));
};
const cut = (bytes, places) =>
  [0, ...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b)].map((from, index, all) =>
    bytes.slice(from, all[index + 1]),
  );
const holding = (value) => ({ fields: new Map([[1, value]]) });

const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(..."\x01=|^%~ 10A\n\ud800"), fc.string({ unit: "binary" })),
});
const value = fc.string({
  unit: fc.integer({ min: 2, max: 255 }).map((code) => String.fromCharCode(code)),
  minLength: 1,
});
const body = fc.array(
  fc.tuple(fc.oneof(fc.constantFrom(453, 448, 447, 452), fc.integer({ min: 1500, max: 99_999 })), value),
);
const message = fc
  .tuple(body, fc.constantFrom(...VERSIONS))
  .map(([fields, version]) => frame(encodeFields([[35, "D"], ...fields]), version));

describe("framing", () => {
  it("writes the length and checksum of a known message", () => {
    const logon = "35=A|49=SERVER|56=CLIENT|34=177|52=20090107-18:15:16|98=0|108=30|";
    expect(frame(logon.replaceAll("|", "\x01")).replaceAll("\x01", "|")).toBe(`8=FIX.4.2|9=65|${logon}10=062|`);
  });

  it("gives back every field, those of repeating groups too", () => {
    fc.assert(
      fc.property(body, (fields) => {
        const [parsed] = read(frame(encodeFields([[35, "D"], ...fields])));
        expect(fieldsInOrder(parsed).slice(3, -1)).toEqual(fields);
      }),
      SEEDED,
    );
  });

  it("finds the same messages however packets are split or joined", () => {
    fc.assert(
      fc.property(fc.array(message), fc.array(fc.nat(), { maxLength: 40 }), (messages, places) => {
        expect(read(...cut(messages.join(""), places)).map(({ raw }) => raw)).toEqual(messages);
      }),
      SEEDED,
    );
  });

  it("never takes a message with one byte changed, and finds the next", () => {
    const later = wire(`35=0|58=${"x".repeat(1000)}`);
    fc.assert(
      fc.property(message, fc.nat(), fc.integer({ min: 1, max: 255 }), (good, place, shift) => {
        const at = place % good.length;
        const bad = good.slice(0, at) + String.fromCharCode((good.charCodeAt(at) + shift) % 256) + good.slice(at + 1);
        const found = read(bad, later);
        expect(found[0]).toBeInstanceOf(Garbled);
        expect(found.filter((item) => !(item instanceof Garbled)).map(({ raw }) => raw)).toEqual([later]);
      }),
      SEEDED,
    );
  });

  it("survives any bytes, and accepts only what an independent framing agrees with", () => {
    const piece = fc.oneof(
      fc.constantFrom(
        ...VERSIONS.map((version) => `8=${version}\x01`),
        "-1=",
        "1401=3\x011402=",
        "9=5\x01",
        "35=0\x01",
        "10=161\x01",
        "\x01",
        "=",
      ),
      value,
      message,
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        for (const { raw } of read(...pieces).filter((item) => !(item instanceof Garbled))) {
          const sum = Buffer.from(raw.slice(0, -7), "latin1").reduce((total, byte) => total + byte, 0);
          expect(Number(raw.slice(-4, -1))).toBe(sum % 256);
          expect(Number(/9=(\d+)/.exec(raw)[1])).toBe(
            raw.length - 7 - raw.indexOf("\x01", raw.indexOf("\x01") + 1) - 1,
          );
        }
        expect(parseFields(pieces.join("")).raw).toBe(pieces.join(""));
      }),
      { seed: 42, numRuns: 3000 },
    );
  });

  it.each([
    ["a wrong checksum", wire("35=0").replace("10=161", "10=162"), /wrong CheckSum/],
    ["a short length", wire("35=0|112=abc").replace("9=13", "9=11"), /wrong BodyLength/],
    ["an outsize length", `8=FIX.4.2\x019=${MAX_BODY_BYTES + 1}\x01`, /longer than the limit/],
    ["another protocol", "HTTP/1.1 400 Bad Request\r\n", /does not begin with BeginString/],
    ["a field with no tag", wire("35=0|=x"), /not tag=value/],
    ["no type", wire("34=1"), /no MsgType/],
    ["data longer than the message", wire("35=A|95=99|96=x"), /no delimiter where tag 96/],
  ])("names %s", (_, bytes, problem) => {
    expect(read(bytes)[0].problem).toMatch(problem);
  });

  it("reads data that holds the delimiter", () => {
    expect(read(wire("35=A|95=8|96=a|10=000|98=0"))[0].fields.get(96)).toBe("a\x0110=000");
  });

  it("shows no part of a password, wherever the message is cut", () => {
    const password = fc.string({ unit: fc.constantFrom(..."\u0416|=1"), minLength: 1 }).map((text) => `\u0416${text}`);
    const data = fc.string({ unit: fc.constantFrom(..."\u0416\x01=1"), minLength: 1 });
    const secret = fc.oneof(
      fc.tuple(fc.constantFrom(554, 925), password).map(([tag, text]) => `${tag}=${text}\x01`),
      fc
        .tuple(fc.constantFrom(90, 95, 1401, 1403), data)
        .map(([tag, text]) => `${tag}=${text.length}\x01${tag + 1}=${text}\x01`),
    );
    fc.assert(
      fc.property(fc.array(secret, { minLength: 1 }), fc.nat(200), (secrets, length) => {
        const raw = frame(`35=A\x01${secrets.join("")}553=me\x01`);
        expect(shown(raw.slice(0, length))).not.toContain("\u0416");
        expect(shown(raw)).toMatch(/^8=FIX.4.2\|9=\d+\|35=A(\|\d+=\d+)?\|\d+=\*\*\*\|/);
      }),
      SEEDED,
    );
    expect(shown("35=A|553=me|554=word|108=30|")).toBe("35=A|553=me|554=***|108=30|");
  });

  it("refuses to write a value that would end its field", () => {
    expect(() => encodeFields([[58, "a\x0135=F"]])).toThrow(/delimiter/);
  });
});

describe("values", () => {
  it("keeps any text within one field, and gives it back", () => {
    fc.assert(
      fc.property(anyText, (text) => {
        expect(escapeText(text)).toMatch(/^[!-\]_-{}]*$/);
        expect(unescapeText(escapeText(text))).toBe(text);
        expect(unescapeText(sentence(text) ?? "")).toBe(text);
        expect(writeJson({ text })).toMatch(/^[ -\]_-{}~]*$/);
        expect(jsonObject(holding(writeJson({ text })), 1)).toEqual({ text });
      }),
      SEEDED,
    );
  });

  it.each([
    ["10.1", 10_100_000],
    ["10.099999999999999645", 10_100_000],
    ["0.30000000000000004", 300_000],
    ["1e-04", 100],
    ["100.", 100_000_000],
    [".5", 500_000],
    ["-0.01", -10_000],
  ])("reads the price %s", (text, micros) => {
    expect(price(holding(text), 1)).toBe(micros);
  });

  it.each(["10.1000004", "10.0999999999", "1e99", "NaN", "0x10", "1,5"])("does not round %s into a price", (text) => {
    expect(() => price(holding(text), 1)).toThrow(/no price/);
  });

  it("reads a quantity only if it is whole", () => {
    expect(whole(holding("100.00"), 1)).toBe(100);
    expect(() => whole(holding("100.5"), 1)).toThrow(/no whole number/);
  });
});

it("gap-fills what has fallen out of the resend store", () => {
  const sequence = new Sequence("A", "B", "FIX.4.2");
  for (let count = 0; count < 10; count++) sequence.write("D", [[58, "x".repeat(STORE_BYTES / 4)]]);
  const resent = read(sequence.resend(1, 0)).map(({ type, fields }) => [type, fields.get(34), fields.get(36)].join());
  expect(resent).toEqual(["4,1,8", "D,8,", "D,9,", "D,10,"]);
});
