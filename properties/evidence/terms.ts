import { isImmediate, type Kind, type ReplaceEvent, sideOf, type Terms } from "../../oracles/market/events.js";
import { isOwnName } from "../../oracles/market/own-names.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";

const MAX_QTY = 999_999;

export const isPeg = (kind: Kind): boolean => kind !== "limit" && kind !== "market";
export const isSizeCondition = (name: string): boolean => VOCABULARY.terms.get(name)?.sizeCondition === true;

const isAlwaysHidden = (kind: Kind | undefined): boolean =>
  kind === "market-peg" || kind === "midpoint-peg" || kind === "supplemental-peg";

/** Undefined where it depends on a default that an engine may choose. */
export function isHidden(terms: Terms): boolean | undefined {
  if (isAlwaysHidden(terms.kind) || terms.retailProgram) return true;
  if (terms.hidden !== undefined) return terms.hidden;
  if (terms.kind === "mdo") return terms.qdp && terms.offset === undefined ? true : undefined;
  return terms.kind === "primary-peg" ? undefined : false;
}

/** What makes an order invalid in any rulebook, if anything. */
export function flawIn(terms: Terms, lot: number): string | undefined {
  const { kind = "limit", tif = "day", price, maxFloor } = terms;
  if (!(terms.qty >= 1 && terms.qty <= MAX_QTY)) return `a size of ${terms.qty}`;
  if (price !== undefined && price <= 0) return "a price that is not above zero";
  if (kind === "limit" && price === undefined) return "a limit order with no price";
  if (kind === "market" && price !== undefined) return "a market order with a price";
  if (terms.postOnly && (kind === "market" || isImmediate(tif) || terms.discretion || terms.routable)) {
    return "Post Only with a term that takes";
  }
  if (maxFloor !== undefined && kind !== "mdo" && (kind !== "limit" || terms.hidden || maxFloor % lot !== 0)) {
    return `a Max Floor of ${maxFloor} that it may not have`;
  }
  return undefined;
}

/** Whether it has an instruction, or is of a kind, that a user's rulebook adds. */
export const hasOwnTerms = ({ kind, instructions }: Partial<Terms>): boolean =>
  isOwnName(kind) || (instructions !== undefined && Object.keys(instructions).length > 0);

/** Whether it joins terms that our model keeps apart, so that nobody can say how an engine that takes it behaves. */
export function isUnusual(terms: Terms): boolean {
  const { kind = "limit", tif = "day" } = terms;
  if (hasOwnTerms(terms)) return true;
  if (terms.midpoint && kind !== "midpoint-peg") return true;
  if (terms.qdp && kind !== "mdo") return true;
  if (terms.offset && kind !== "primary-peg" && kind !== "market-peg" && kind !== "mdo") return true;
  if (terms.hidden === false && (isAlwaysHidden(kind) || terms.retailProgram)) return true;
  if (terms.routable && (terms.iso || terms.retailProgram)) return true;
  if (terms.discretion && (kind !== "limit" || isImmediate(tif) || terms.discretion < 0)) return true;
  if (terms.maxFloor !== undefined && (terms.maxFloor < 1 || terms.retailProgram)) return true;

  if (kind === "limit") return false;
  if (terms.iso || terms.postOnly || terms.maxFloor !== undefined) return true;
  if (kind === "market") return false;
  if (terms.routable || terms.retailProgram || terms.stopPrice !== undefined) return true;
  if (kind === "mm-peg" && terms.hidden) return true;
  return tif !== "day" && (kind === "mdo" || kind === "mm-peg" || kind === "supplemental-peg");
}

function stated(terms: Terms, name: keyof Terms): unknown {
  if (name === "hidden") return isHidden(terms);
  if (name === "offset") return terms.offset ?? (terms.qdp ? undefined : 0);
  return terms[name] ?? (name === "kind" ? "limit" : name === "tif" ? "day" : VOCABULARY.terms.get(name)?.default);
}

function mayChange(terms: Terms, request: ReplaceEvent, name: keyof Terms): boolean {
  if (name === "side") return sideOf(terms.side) === sideOf(request.side ?? terms.side);
  if (name === "kind") return (terms.kind ?? "limit") === "limit" && request.kind === "market";
  if (name === "stopPrice" || name === "maxFloor" || isSizeCondition(name)) return !!terms[name] && !!request[name];
  return name === "price" || name === "qty";
}

/** The terms that a replace asks to change. A restated value is no change. */
export function changesAsked(terms: Terms, request: ReplaceEvent): Record<"allowed" | "fixed", (keyof Terms)[]> {
  const changes = { allowed: [] as (keyof Terms)[], fixed: [] as (keyof Terms)[] };
  for (const key in request) {
    if (key === "type" || key === "id" || key === "time" || key === "book" || key === "depth" || key === "seq")
      continue;
    const name = key as keyof Terms;
    if (request[name] === undefined || request[name] === stated(terms, name)) continue;
    changes[mayChange(terms, request, name) ? "allowed" : "fixed"].push(name);
  }
  return changes;
}

export function withChanges(terms: Terms, request: ReplaceEvent, names: readonly (keyof Terms)[]): Terms {
  const changed: Record<string, unknown> = {};
  Object.assign(changed, terms);
  for (const name of names) changed[name] = request[name];
  if (changed.kind === "market") changed.price = undefined;
  return changed as unknown as Terms;
}
