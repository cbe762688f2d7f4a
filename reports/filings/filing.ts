/** One paragraph of a filing, or one sentence of a long paragraph. */
export interface Paragraph {
  readonly number: string;
  /** What it says, in our own words, for a buy; sells mirror it. */
  readonly says: string;
  /** The clauses that state it. One that is not testable gives its own reason. */
  readonly clauses?: readonly string[];
  /** Why it is not checked, or which part of it is not. */
  readonly unchecked?: string;
}

/** The rule text that an exchange filed, in the order of its Exhibit 5. */
export interface Filing {
  /** The id of the rulebook that is built on it. */
  readonly rulebook: string;
  readonly title: string;
  readonly paragraphs: readonly Paragraph[];
  /** The paragraphs that it passes over as unchanged, and so does not quote. */
  readonly unquoted: string;
}

export const DELETED = "The filing deletes it, so it binds nobody.";
