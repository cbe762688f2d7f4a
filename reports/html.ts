export { renderDiffHtml } from "./html/diff.js";
export { renderHtml } from "./html/run.js";
