import { dollars, Exact, formatPrice, type Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { DEFAULT_SETTINGS } from "../../oracles/vocabulary.js";
import { knownChecks } from "../checks.js";
import { missingFor } from "../scope.js";
import { type Conclusion, cutAfter, unexplained } from "./conclusion.js";
import { type Asked, type Interview, type Posed, withSettings } from "./interview.js";
import type { Gauge, Question } from "./question.js";
import { bothWays, swept } from "./reshape.js";

type Name = keyof Settings;

/** The values that a setting may have, and the engine's answers to the questions that tell them apart. */
interface Inquiry {
  readonly name: Name;
  readonly values: readonly string[];
  asked: readonly Asked[];
  /** For an amount, how finely it is measured. */
  readonly step?: Price;
}

/** One setting's questions may lean on another's value, so the choices are gone over more than once. */
const PASSES = 3;

/** A setting's value as declared. Undefined leaves it to each rulebook, since their defaults differ. */
type Declared = string | undefined;

/** Works out each setting. `claimed` are those in the engine's own hello, to which it is held. */
export async function findSettings(interview: Interview, claimed: Partial<Settings>): Promise<Conclusion[]> {
  const given = interview.hello.settings;
  const adopt = (name: Name, value: Declared) =>
    interview.learn({ settings: withSettings(interview.hello.settings, { [name]: value }) });
  const rulebooks = interview.scopes.map(({ rulebook }) => rulebook);
  const checks = [...new Set(rulebooks.flatMap(knownChecks))];
  const inquiries: Inquiry[] = [];
  for (const [name, { type }] of new Map(rulebooks.flatMap(({ vocabulary }) => [...vocabulary.settings]))) {
    if (type === "decimal" || isIdle(interview, name as Name)) continue;
    inquiries.push({ name: name as Name, values: type, asked: [] });
  }
  for (let pass = 0, moved = true; moved && pass < PASSES; pass++) {
    moved = false;
    for (const inquiry of inquiries) {
      const { name, values } = inquiry;
      // What has been learned of other settings may call for other questions.
      if (inquiry.asked.every((each) => interview.outcomes(each, name, values) === 1)) {
        const questions = checks.flatMap(({ questions = [] }) => questions.filter(({ setting }) => setting === name));
        inquiry.asked = await interview.ask(telling(interview, questions, name, values));
      }
      const value = likeliest(interview, inquiry, given[inquiry.name]);
      moved ||= value !== interview.hello.settings[inquiry.name];
      adopt(inquiry.name, value);
    }
  }
  for (const gauge of checks.flatMap(({ gauges = [] }) => gauges)) {
    const inquiry = await measure(interview, gauge);
    adopt(inquiry.name, likeliest(interview, inquiry, given[inquiry.name]));
    inquiries.push(inquiry);
  }
  const conclusions = inquiries.flatMap((inquiry) => conclude(interview, inquiry, given, claimed));
  for (const { name } of inquiries) {
    const isDeclared = conclusions.some(({ subject, outcome }) => subject === name && outcome === "declared");
    if (!isDeclared) adopt(name, given[name]);
  }
  return conclusions;
}

/** Whether a setting bears only on clauses that a run would not check. The engine was then never meant to face it. */
function isIdle({ scopes, hello }: Interview, name: Name): boolean {
  const clauses = scopes.flatMap(({ rulebook }) => [...rulebook.clauses.values()]);
  const own = clauses.filter(({ settings }) => settings?.includes(name));
  return own.length > 0 && own.every((clause) => missingFor(clause, hello).length > 0);
}

/** Each question in each shape, under each rulebook in which its answers depend on the setting. */
function telling(interview: Interview, questions: readonly Question[], name: Name, values: readonly string[]): Posed[] {
  const alternatives = values.map((value) => ({ [name]: value }));
  const kinds = (posed: Posed | undefined) => (posed ? interview.outcomes(posed, name, values) : 0);
  return interview.scopes.flatMap((scope) =>
    questions.flatMap((question) =>
      bothWays(question.steps).flatMap((steps) => {
        const bare = interview.pose({ ...question, steps }, scope, alternatives);
        const told = kinds(bare);
        if (!bare || told === values.length) return bare ?? [];
        const longer = interview.pose({ ...question, steps: swept(steps) }, scope, alternatives);
        return kinds(longer) > told ? (longer as Posed) : told > 1 ? bare : [];
      }),
    ),
  );
}

/** Under some values a run sends no question like these, and so the answers say nothing for them. */
const isAskedUnder = (interview: Interview, { name, asked }: Inquiry, value: Declared) =>
  asked.some((each) => interview.maySend(each, { [name]: value }));

/** The value that fits the most answers. On a tie it is the one that was given, and then the first. */
function likeliest(interview: Interview, inquiry: Inquiry, given: Declared): Declared {
  const { name, values, asked } = inquiry;
  let best = { value: given, fits: -1 };
  for (const value of [given, ...values]) {
    if (!isAskedUnder(interview, inquiry, value)) continue;
    const fits = asked.filter((each) => interview.agrees(each, { [name]: value })).length;
    if (fits > best.fits) best = { value, fits };
    if (fits === asked.length) break;
  }
  return best.value;
}

/** Checks the present amount, and bisects the range if that is not the engine's. */
async function measure(interview: Interview, gauge: Gauge): Promise<Inquiry> {
  const { setting: name, step } = gauge;
  const settings = { ...DEFAULT_SETTINGS, ...interview.hello.settings };
  const range = gauge.range(settings);
  const ends = range.map(formatPrice);
  const within = (amount: Price) => amount >= range[0] && amount < range[1];
  const about = (amount: Price) =>
    within(amount) ? telling(interview, gauge.above(amount, settings), name, ends) : [];
  const around = (amount: Price) => interview.ask([...about(amount - step), ...about(amount)]);

  const present = Math.max(range[0], Math.min(range[1], Math.ceil(dollars(settings[name]) / step) * step));
  const asked = await around(present);
  if (asked.every((each) => interview.agrees(each))) return { name, values: [settings[name]], asked, step };
  let [low, high] = range;
  while (low < high && !asked.some(({ breakdown }) => breakdown)) {
    const middle = low + Math.floor((high - low) / step / 2) * step;
    const [answer] = await interview.ask(about(middle).slice(0, 1));
    if (!answer) break;
    asked.push(answer);
    if (interview.agrees(answer, { [name]: ends[0] })) high = middle;
    else low = middle + step;
  }
  // An engine that never gives the other answer has no amount at all.
  if (low === range[1]) return { name, values: [settings[name]], asked, step };
  // A question that was rescaled or rounded may place the amount a step or two out, and a round one is the likelier.
  const near = [0, 1, -1, 2, -2].map((steps) => low + steps * step).filter((amount) => amount >= range[0]);
  const values = near.map((amount) => new Exact(formatPrice(amount)).toFixed()).sort((a, b) => a.length - b.length);
  return { name, values, asked: [...(await around(low)), ...asked], step };
}

function conclude(
  interview: Interview,
  inquiry: Inquiry,
  given: Partial<Settings>,
  claimed: Partial<Settings>,
): Conclusion[] {
  const { name: subject, values, asked } = inquiry;
  const clauses = interview.scopes.flatMap(({ rulebook }) => [...rulebook.clauses.values()]);
  if (asked.length === 0) {
    const matters = clauses.some(({ settings }) => settings?.includes(subject));
    return matters ? [{ outcome: "untold", subject, evidence: [] }] : [];
  }
  const [before, found] = [given[subject], interview.hello.settings[subject]];
  const misfits = asked.filter((each) => !interview.agrees(each));
  if (misfits[0] && !isAskedUnder(interview, inquiry, before)) {
    const remark = "No value fits the engine's answers, and a run does not ask about it.";
    return [{ ...unexplained(interview, subject, remark, misfits[0]), outcome: "unchanged" }];
  }
  if (misfits[0]) {
    const fits = asked.length - misfits.length;
    const closest = fits > 0 ? ` The closest, ${found ?? "the default"}, fits ${fits} of ${asked.length}.` : "";
    return [unexplained(interview, subject, `No value fits the engine's answers.${closest}`, misfits[0])];
  }
  const value = found ?? values.find((each) => asked.every((one) => interview.agrees(one, { [subject]: each })));
  const evidence = decisive(interview, inquiry, value);
  if (found === before) return [{ outcome: "unchanged", subject, value: value ?? "each rulebook's default", evidence }];
  if (claimed[subject] !== undefined) {
    const remark = `The engine's hello says ${before}, but it answers as ${value}. Correct the one or the other.`;
    return [{ outcome: "unexplained", subject, remark, evidence }];
  }
  const departs = clauses.find(({ contradictedBy }) => contradictedBy?.[subject] === value);
  const remarks = [
    before !== undefined && `It was ${before}: make sure that the change is meant.`,
    departs && `The filed text does not allow it, so a run will report that the engine departs from ${departs.id}.`,
  ];
  return [{ outcome: "declared", subject, value, remark: remarks.filter(Boolean).join(" ") || undefined, evidence }];
}

/** Questions that rule out the other values between them, each as far as the answer that does so. */
function decisive(interview: Interview, { name, values, asked, step }: Inquiry, value: Declared): Asked[] {
  const rivals = step && value ? [-step, step].map((by) => formatPrice(dollars(value) + by)) : values;
  const needed = new Map<Asked, number>();
  for (const rival of rivals) {
    if (rival === value) continue;
    for (const each of new Set([...needed.keys(), ...asked])) {
      const index = interview.firstDifference(each, interview.expected(each, { [name]: rival }));
      if (index === undefined) continue;
      needed.set(each, Math.max(index, needed.get(each) ?? 0));
      break;
    }
  }
  return [...needed].map(([each, index]) => cutAfter(each, index));
}
