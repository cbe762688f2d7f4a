import { having, likeFault } from "../faults/variant.js";
import { LOT_FAULTS } from "./faults.js";

const EDGE = having("edge.priority");

export const LOT_VARIANTS = [
  // NSX's filing ties its NBBO to protected quotations, which odd lots are not.
  likeFault(LOT_FAULTS, "odd-lot-sets-the-nbbo", EDGE),
];
