// Letters out of what a recogniser writes when somebody spells.

/** These are far easier to tell apart than the letters' own names. */
export const SPELLING_WORDS =
  "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec romeo sierra tango uniform victor whiskey x-ray yankee zulu".split(
    " ",
  );

/** How the letters' names get written, where that does not begin with the letter. */
const NAMES = {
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
};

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
