import { dollars, Exact, formatPrice, type Price } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { DEFAULT_SETTINGS, SETTINGS } from "../../oracles/vocabulary.js";
import { CHECKS } from "../checks.js";
import { type Conclusion, cutAfter, unexplained } from "./conclusion.js";
import type { Asked, Interview, Posed } from "./interview.js";
import type { Gauge, Question } from "./question.js";
import { bothWays, swept } from "./reshape.js";

type Name = keyof Settings;

/** The values that a setting may have, and the engine's answers to the questions that tell them apart. */
interface Inquiry {
  readonly name: Name;
  readonly values: readonly string[];
  readonly asked: readonly Asked[];
}

const QUESTIONS = CHECKS.flatMap(({ questions = [] }) => questions);
const GAUGES = CHECKS.flatMap(({ gauges = [] }) => gauges);

/** One setting's questions may lean on another's value, so the choices are gone over more than once. */
const PASSES = 3;

const settingsOf = ({ hello }: Interview): Settings => ({ ...DEFAULT_SETTINGS, ...hello.settings });

/** Works out each setting. `claimed` are those in the engine's own hello, to which it is held. */
export async function findSettings(interview: Interview, claimed: Partial<Settings>): Promise<Conclusion[]> {
  const before = settingsOf(interview);
  const adopt = (name: Name, value: string) =>
    interview.learn({ settings: { ...interview.hello.settings, [name]: value } });
  const inquiries: Inquiry[] = [];
  for (const [name, { type }] of SETTINGS as ReadonlyMap<Name, { type: "decimal" | readonly string[] }>) {
    if (type === "decimal") continue;
    const questions = QUESTIONS.filter(({ setting }) => setting === name);
    inquiries.push({ name, values: type, asked: await interview.ask(telling(interview, questions, name, type)) });
  }
  for (let pass = 0, moved = true; moved && pass < PASSES; pass++) {
    moved = false;
    for (const inquiry of inquiries) {
      const value = likeliest(interview, inquiry);
      if (value === settingsOf(interview)[inquiry.name]) continue;
      adopt(inquiry.name, value);
      moved = true;
    }
  }
  for (const gauge of GAUGES) {
    const inquiry = await measure(interview, gauge);
    adopt(inquiry.name, likeliest(interview, inquiry));
    inquiries.push(inquiry);
  }
  const conclusions = inquiries.flatMap((inquiry) => conclude(interview, inquiry, before, claimed));
  for (const { name } of inquiries) {
    if (!conclusions.some(({ subject, outcome }) => subject === name && outcome === "declared"))
      adopt(name, before[name]);
  }
  return conclusions;
}

/** Each question in each shape, under each rulebook in which its answers depend on the setting. */
function telling(interview: Interview, questions: readonly Question[], name: Name, values: readonly string[]): Posed[] {
  const alternatives = values.map((value) => ({ [name]: value }));
  const kinds = (posed: Posed | undefined) =>
    posed ? new Set(alternatives.map((settings) => JSON.stringify(interview.expected(posed, settings)))).size : 0;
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

/** The value that fits the most answers. On a tie it is the present one, and then the first. */
function likeliest(interview: Interview, { name, values, asked }: Inquiry): string {
  const present = settingsOf(interview)[name];
  const fits = (value: string) => asked.filter((each) => interview.agrees(each, { [name]: value })).length;
  let best = { value: present, fits: fits(present) };
  for (const value of values) {
    if (best.fits === asked.length) break;
    const count = fits(value);
    if (count > best.fits) best = { value, fits: count };
  }
  return best.value;
}

/** Checks the present amount, and bisects the range if that is not the engine's. */
async function measure(interview: Interview, gauge: Gauge): Promise<Inquiry> {
  const { setting: name, step } = gauge;
  const settings = settingsOf(interview);
  const range = gauge.range(settings);
  const ends = range.map(formatPrice);
  const within = (amount: Price) => amount >= range[0] && amount < range[1];
  const about = (amount: Price) =>
    within(amount) ? telling(interview, gauge.above(amount, settings), name, ends) : [];
  const around = (amount: Price) => interview.ask([...about(amount - step), ...about(amount)]);

  const present = Math.max(range[0], Math.min(range[1], Math.ceil(dollars(settings[name]) / step) * step));
  const asked = await around(present);
  if (asked.every((each) => interview.agrees(each))) return { name, values: [settings[name], ...ends], asked };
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
  if (low === range[1]) return { name, values: [settings[name]], asked };
  // A question that was rescaled or rounded may place the amount a step or two out, and a round one is the likelier.
  const near = [0, 1, -1, 2, -2].map((steps) => low + steps * step).filter((amount) => amount >= range[0]);
  const values = near.map((amount) => new Exact(formatPrice(amount)).toFixed()).sort((a, b) => a.length - b.length);
  return { name, values, asked: [...(await around(low)), ...asked] };
}

function conclude(interview: Interview, inquiry: Inquiry, before: Settings, claimed: Partial<Settings>): Conclusion[] {
  const { name: subject, asked } = inquiry;
  const value = settingsOf(interview)[subject];
  const clauses = interview.scopes.flatMap(({ rulebook }) => [...rulebook.clauses.values()]);
  if (asked.length === 0) {
    const matters = clauses.some(({ settings }) => settings?.includes(subject));
    return matters ? [{ outcome: "untold", subject, evidence: [] }] : [];
  }
  const misfits = asked.filter((each) => !interview.agrees(each));
  if (misfits[0]) {
    const fits = asked.length - misfits.length;
    const closest = fits > 0 ? ` The closest, ${value}, fits ${fits} of ${asked.length}.` : "";
    return [unexplained(interview, subject, `No value fits the engine's answers.${closest}`, misfits[0])];
  }
  const evidence = decisive(interview, inquiry, before[subject]);
  if (value === before[subject]) return [{ outcome: "unchanged", subject, value, evidence }];
  if (claimed[subject] === before[subject]) {
    const remark = `The engine's hello says ${before[subject]}, but it answers as ${value}. Correct the one or the other.`;
    return [{ outcome: "unexplained", subject, remark, evidence }];
  }
  const departs = clauses.find(({ contradictedBy }) => contradictedBy?.[subject] === value);
  const remarks = [
    ...(before[subject] === DEFAULT_SETTINGS[subject]
      ? []
      : [`It was ${before[subject]}: make sure that the change is meant.`]),
    ...(departs
      ? [`The filed text does not allow it, so a run will report that the engine departs from ${departs.id}.`]
      : []),
  ];
  return [{ outcome: "declared", subject, value, remark: remarks.join(" ") || undefined, evidence }];
}

/** Questions that rule out the other values between them, each as far as the answer that does so. */
function decisive(interview: Interview, { name, values, asked }: Inquiry, former: string): Asked[] {
  const isAmount = SETTINGS.get(name)?.type === "decimal";
  const value = settingsOf(interview)[name];
  const step = GAUGES.find(({ setting }) => setting === name)?.step ?? 0;
  const rivals = isAmount ? [-step, step].map((by) => formatPrice(dollars(value) + by)) : [former, ...values];
  const needed = new Map<Asked, number>();
  for (const rival of new Set(rivals)) {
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
