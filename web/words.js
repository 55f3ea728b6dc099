// The words of a sentence as they are written, with their capitals and punctuation.

/**
 * @typedef {object} Word
 * @property {string} text
 * @property {boolean} isUnsure
 * @property {string[]} others what else was heard in its place
 */

const LAST_MARKS = /[.,;:?!…]*$/u;

/** @param {string} text */
export const withoutMarks = (text) => text.replace(LAST_MARKS, "");

/** @param {string} text */
export const marksAfter = (text) => text.slice(withoutMarks(text).length);

/**
 * Equal for texts that differ only in case, spaces and punctuation.
 * @param {string} text
 */
export const plain = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}\p{M}]/gu, "");

/**
 * Neither changes "iPad" or "BBC".
 * @param {string} text
 */
export const capitalised = (text) =>
  /^\S+?\p{Lu}/u.test(text) ? text : text.replace(/^./u, (first) => first.toUpperCase());

/** @param {string} text */
export const uncapitalised = (text) =>
  /^\S+?\p{Lu}/u.test(text) ? text : text.replace(/^./u, (first) => first.toLowerCase());

/**
 * @param {string} text
 * @returns {Word[]}
 */
export const wordsOf = (text) =>
  (text.match(/\S+/gu) ?? []).map((word) => ({ text: word, isUnsure: false, others: [] }));

/** @param {{words: {text: string}[]}} sentence */
export const textOf = ({ words }) => words.map((word) => word.text).join(" ");

/**
 * The new text takes over the old word's punctuation, and its capital at the start of a sentence.
 * @param {Word[]} words
 * @param {number} place
 * @param {string} text any number of words
 * @returns {Word[]}
 */
export function withWord(words, place, text) {
  const old = words[place];
  if (!old) return words;
  const added = wordsOf(text);
  if (added[0]) added[0].others = [withoutMarks(old.text), ...old.others];
  const all = structuredClone([...words.slice(0, place), ...added, ...words.slice(place + 1)]);
  const [first, last] = [all[place], all[place + added.length - 1]];
  if (last && !marksAfter(last.text)) last.text += marksAfter(old.text);
  const opens =
    place === 0 ? old.text === capitalised(old.text) : /[.?!]$/u.test(all[place - 1]?.text ?? "");
  if (first && opens) first.text = capitalised(first.text);
  return all;
}
