import { faker } from "@faker-js/faker/locale/en";

const POOL = 48;

/** Distinct four-letter codes made from invented company names. The same in every run, so that a seed means one thing. */
function codes(seed: number, abbreviate: (name: string) => string): string[] {
  faker.seed(seed);
  const found = new Set<string>();
  while (found.size < POOL) {
    const code = abbreviate(
      faker.company
        .name()
        .toUpperCase()
        .replace(/[^A-Z]/g, ""),
    ).slice(0, 4);
    if (code.length === 4) found.add(code);
  }
  return [...found];
}

export const SYMBOLS = codes(1, (name) => name[0] + name.slice(1).replace(/[AEIOU]/g, ""));
export const FIRMS = codes(2, (name) => name);
export const TRADERS = Array.from({ length: POOL }, () => faker.string.alphanumeric({ length: 5, casing: "upper" }));

/** a, b, ... z, aa, ab: short enough to read in a table. */
export function orderId(index: number): string {
  const letter = String.fromCharCode(97 + (index % 26));
  return index < 26 ? letter : orderId(Math.floor(index / 26) - 1) + letter;
}
