export const TEST_GROUPS = ["G1", "G2", "G3"] as const;

/** Where MDOs and discretion are accepted. */
export const OUTSIDE_PILOT = [undefined] as const;
