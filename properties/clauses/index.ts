import type { Property } from "../evidence/property.js";
import { REGISTRATION } from "./registration.js";

export const PROPERTIES: readonly Property[] = [...REGISTRATION];
