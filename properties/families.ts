// The checks of the built-in families, one to a line.

export { aonChecks } from "./aon/checks.js";
export { bookChecks } from "./book/checks.js";
export { edgeChecks } from "./edge/checks.js";
export { gtdChecks } from "./gtd/checks.js";
export { lotChecks } from "./lot/checks.js";
export { luldChecks } from "./luld/checks.js";
export { mdoChecks } from "./mdo/checks.js";
export { minqtyChecks } from "./minqty/checks.js";
export { mmpegChecks } from "./mmpeg/checks.js";
export { nmsChecks } from "./nms/checks.js";
export { pegChecks } from "./peg/checks.js";
export { pilotChecks } from "./pilot/checks.js";
export { qdpChecks } from "./qdp/checks.js";
export { quotingChecks } from "./quoting/checks.js";
export { registrationChecks } from "./registration/checks.js";
export { replaceChecks } from "./replace/checks.js";
export { ssrChecks } from "./ssr/checks.js";
export { stopChecks } from "./stop/checks.js";
export { stpChecks } from "./stp/checks.js";
