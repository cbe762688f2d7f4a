import fc from "fast-check";
import { expect, test } from "vitest";
import { renderDiffHtml, renderHtml } from "./html.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { renderDiff, renderRun } from "./terminal.js";
import { differing, failing, HOSTILE, hostileText } from "./testing/results.js";

/** Every text from outside is given a hostile beginning and end. */
function forHostileText(check) {
  const property = fc.property(hostileText, (hostile) => check((text) => `${hostile}${text}${hostile}`));
  fc.assert(property, { seed: 1, numRuns: HOSTILE.length + 60, examples: HOSTILE.map((text) => [text]) });
}

const expectPrintable = (text) =>
  expect(text.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\uffff]/u);

/** The tags and their attributes' names. Lines of stderr are `div`s, and their number may change. */
const skeleton = (markup) =>
  markup
    .replace(/="[^"<>]*"/g, "")
    .replace(/<\/?div>/g, "")
    .match(/<[^>]*>/g);

test.each([
  ["HTML", (outside) => renderHtml(failing(outside))],
  ["a diff's HTML", (outside) => renderDiffHtml(differing(outside))],
  ["XML", (outside) => renderJunit(failing(outside))],
])("outside text adds no tag, attribute or entity to %s", (_, render) => {
  const clean = skeleton(render());
  forHostileText((outside) => {
    const markup = render(outside);
    expectPrintable(markup);
    expect(skeleton(markup)).toEqual(clean);
    expect(markup).not.toMatch(/&(?!amp;|lt;|gt;|quot;|#39;)|\]\]>/);
  });
});

test("outside text neither drives a terminal nor commands a CI runner", () => {
  forHostileText((outside) => {
    const options = { color: false, width: 60 };
    const text = renderRun(failing(outside), options) + renderDiff(differing(outside), options);
    expectPrintable(text);
    expect(text).not.toMatch(/^\s*::|##\[/m);
  });
});

test("outside text adds no markup to Markdown, and closes no fence", () => {
  const structure = (summary) =>
    summary
      .replace(/^(`{3,})text\n[\s\S]*?^ {0,3}\1`*$/gm, "`")
      .replace(/\\[^a-z0-9\n]/gi, "")
      .replace(/[^\n`*_[\]<>|&~$#@]/g, "");
  const clean = structure(renderMarkdown(failing()));
  forHostileText((outside) => {
    const summary = renderMarkdown(failing(outside));
    expectPrintable(summary);
    expect(structure(summary)).toBe(clean);
  });
});
