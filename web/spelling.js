// Letters out of what a recogniser writes when somebody spells.

import { spokenLanguage } from "./language.js";

/**
 * A word for each letter is far easier to tell apart than the letters' own names. `names` has how
 * those get written, where that does not begin with the letter.
 * @type {Record<string, {words: string, names: Record<string, string>}>}
 */
const ALPHABETS = {
  en: {
    words:
      "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec romeo sierra tango uniform victor whiskey x-ray yankee zulu",
    names: {
      a: "eh hey",
      c: "see sea",
      f: "ef eff",
      g: "jee",
      h: "aitch age",
      i: "eye aye",
      k: "okay",
      l: "el ell elle",
      m: "em",
      n: "en and",
      o: "zero",
      q: "cue",
      r: "are ar our",
      s: "es ess",
      u: "you ewe",
      w: "doubleyou",
      x: "ex",
      y: "why",
      "'": "apostrophe",
      "-": "hyphen dash",
    },
  },
  es: {
    words:
      "Antonio Barcelona Carmen Dolores Enrique Francia Granada historia Inés José kilo Lorenzo Madrid Navarra Oviedo París queso Ramón sábado Toledo Ulises Valencia Washington xilófono yegua Zaragoza",
    names: {
      f: "efe",
      k: "ca",
      l: "ele",
      m: "eme",
      n: "ene",
      ñ: "eñe",
      q: "cu",
      r: "erre",
      s: "ese",
      v: "uve",
      x: "equis",
      "-": "guion",
    },
  },
  fr: {
    words:
      "Anatole Berthe Célestin Désiré Eugène François Gaston Henri Irma Joseph Kléber Louis Marcel Nicolas Oscar Pierre Quintal Raoul Suzanne Thérèse Ursule Victor William Xavier Yvonne Zoé",
    names: {
      f: "effe",
      l: "elle",
      m: "aime",
      n: "haine",
      q: "cu",
      r: "air",
      s: "esse",
      x: "ixe",
      "'": "apostrophe",
      "-": "tiret",
    },
  },
  de: {
    words:
      "Anton Berta Cäsar Dora Emil Friedrich Gustav Heinrich Ida Julius Kaufmann Ludwig Martha Nordpol Otto Paula Quelle Richard Samuel Theodor Ulrich Viktor Wilhelm Xanthippe Ypsilon Zeppelin",
    names: {
      f: "eff",
      l: "el",
      m: "em",
      n: "en",
      q: "kuh",
      r: "er",
      s: "es",
      x: "ix",
      ß: "eszett",
      "-": "bindestrich",
    },
  },
};

export const SPELLING_WORDS = ALPHABETS[spokenLanguage]?.words.split(" ") ?? [];
const NAMES = ALPHABETS[spokenLanguage]?.names ?? {};

/**
 * Any other word stands for its first letter. A recogniser runs letters together in capitals.
 * @param {string} text
 */
export function lettersIn(text) {
  const joined = text.replace(/double[- ]?(u|you)\b/gi, "doubleyou").replace(/x[- ]ray/gi, "xray");
  return (joined.match(/[\p{L}\p{N}]+/gu) ?? [])
    .map((token) => {
      const word = token.toLowerCase();
      const named = Object.entries(NAMES).find(([, names]) => names.split(" ").includes(word));
      return token === token.toUpperCase() ? word : (named?.[0] ?? [...word][0]);
    })
    .join("");
}
