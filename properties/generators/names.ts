import { faker } from "@faker-js/faker/locale/en";

const POOL = 48;

/**
 * Distinct four-letter codes made from invented company names, with no vowel or H, so that none is a word. They are the
 * same in every run, so that a seed means one thing, and that is why faker's version is pinned.
 */
function codes(seed: number): string[] {
  faker.seed(seed);
  const found = new Set<string>();
  while (found.size < POOL) {
    const code = faker.company
      .name()
      .toUpperCase()
      .replace(/[^A-Z]|[AEIOUYH]/g, "")
      .slice(0, 4);
    if (code.length === 4) found.add(code);
  }
  return [...found];
}

export const SYMBOLS = codes(1);
export const FIRMS = codes(2);
export const TRADERS = Array.from({ length: POOL }, () =>
  faker.string.alphanumeric({ length: 5, casing: "upper", exclude: "AEIOUY" }),
);

/** a, b, ... z, aa, ab: short enough to read in a table. */
export function orderId(index: number): string {
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : orderId(Math.floor(index / 26) - 1) + letter;
}
