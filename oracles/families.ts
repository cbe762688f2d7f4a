// The built-in families, one to a line.

export { aon } from "./aon/family.js";
export { book } from "./book/family.js";
export { edge } from "./edge/family.js";
export { gtd } from "./gtd/family.js";
export { lot } from "./lot/family.js";
export { luld } from "./luld/family.js";
export { mdo } from "./mdo/family.js";
export { minqty } from "./minqty/family.js";
export { mmpeg } from "./mmpeg/family.js";
export { nms } from "./nms/family.js";
export { peg } from "./peg/family.js";
export { pilot } from "./pilot/family.js";
export { qdp } from "./qdp/family.js";
export { quoting } from "./quoting/family.js";
export { registration } from "./registration/family.js";
export { replace } from "./replace/family.js";
export { ssr } from "./ssr/family.js";
export { stop } from "./stop/family.js";
export { stp } from "./stp/family.js";
