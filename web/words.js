// The words of a sentence as they are written, with their capitals and punctuation.
import { writing } from "./language.js";

/**
 * @typedef {object} Word
 * @property {string} text
 * @property {boolean} isUnsure
 * @property {string[]} others what else was heard in its place
 */

const LAST_MARKS = /( ?[.,;:?!…。？！、，；：؟،؛।۔]+)?$/u;
const FIRST_LETTER = /^[¿¡]?./u;
const INNER_CAPITAL = /^[¿¡]?[^\s¿¡]\S*?\p{Lu}/u;
/** The letters of scripts that have no spaces. Each is a word by itself, as in tokens.h. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmr}\p{sc=Mymr}`;
const TOKEN = new RegExp(
  String.raw`([${UNSPACED}][\p{M}\p{P}]*|[^\s${UNSPACED}]+)( [?!:;]+(?!\S))?`,
  "gu",
);
const NEEDLESS_SPACE = new RegExp(String.raw`(?<=[${UNSPACED}]\p{P}*) | (?=[${UNSPACED}])`, "gu");

/** @param {string} text */
export const closedUp = (text) => text.replace(NEEDLESS_SPACE, "");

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
  INNER_CAPITAL.test(text)
    ? text
    : text.replace(FIRST_LETTER, (first) => first.toLocaleUpperCase(writing.tag));

/** @param {string} text */
export const uncapitalised = (text) =>
  INNER_CAPITAL.test(text)
    ? text
    : text.replace(FIRST_LETTER, (first) => first.toLocaleLowerCase(writing.tag));

/**
 * @param {string} text
 * @returns {Word[]}
 */
export const wordsOf = (text) =>
  (text.match(TOKEN) ?? []).map((word) => ({ text: word, isUnsure: false, others: [] }));

/** @param {{words: {text: string}[]}} sentence */
export const textOf = ({ words }) => closedUp(words.map((word) => word.text).join(" "));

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
