// The server makes this module from models/languages/catalogue.json.

/** A person's language. `letters` are those of its alphabet beyond a to z. */
export type Writing = { tag: string; isRightToLeft: boolean; isLatin: boolean; letters: string };

/** For whoever has none yet. */
export const usualWriting: Writing;
/** By the English text, and then by the language. */
export const texts: Record<string, Record<string, string>>;
