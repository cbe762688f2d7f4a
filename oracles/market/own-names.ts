/**
 * The name of an order kind or a setting that a user's rulebook adds. The prefix keeps it from ever meeting a built-in
 * name, and lets a message or a file be read without the rulebook at hand.
 */
export type OwnName = `x-${string}`;

export const OWN_NAME = /^x-[\w-]{1,40}$/;

export const isOwnName = (name: string | undefined): name is OwnName => name !== undefined && OWN_NAME.test(name);

/** The values of the settings that a user's rulebook adds. */
export type OwnSettings = { readonly [name: OwnName]: string };
