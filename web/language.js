// The speaker's language, and the page's texts in it. Each text is known by its English.
import { texts, usualWriting } from "./catalogue.js";

/** @type {import("./catalogue.js").Writing} */
export const writing = JSON.parse(sessionStorage.getItem("writing") ?? "null") ?? usualWriting;
export const spokenLanguage = writing.tag.replace(/-.*/u, "");
export const TRANSLATED = ["en", ...Object.keys(texts["Record"] ?? {})];
export const pageLanguage = TRANSLATED.includes(spokenLanguage) ? spokenLanguage : "en";

/**
 * Each {name} is filled in. Of "one|several", the value of n chooses.
 * @param {string} english
 * @param {Record<string, string | number>} values
 */
export function t(english, values = {}) {
  const [one = "", several = one] = (texts[english]?.[pageLanguage] ?? english).split("|");
  const isOne = new Intl.PluralRules(pageLanguage).select(Number(values["n"])) === "one";
  return (isOne ? one : several).replace(/\{(\w+)\}/gu, (_, name) => String(values[name]));
}

/**
 * The server writes English, with its values filled in. What the catalogue lacks stays so.
 * @param {string} message
 */
export function fromServer(message) {
  if (pageLanguage === "en") return message;
  for (const english of Object.keys(texts).filter((each) => !each.includes("|"))) {
    const pattern = english
      .replace(/[.*+?^$()|[\]\\]/gu, "\\$&")
      .replace(/\{(\w+)\}/gu, "(?<$1>.+)");
    const found = new RegExp(`^${pattern}$`, "u").exec(message);
    if (found) return t(english, found.groups);
  }
  return message;
}

/**
 * Every text is made once, so another language takes a new load of the page.
 * @param {import("./catalogue.js").Writing} wanted
 */
export function useWriting(wanted) {
  if (wanted.tag === writing.tag) return true;
  sessionStorage.setItem("writing", JSON.stringify(wanted));
  location.reload();
  return false;
}

function translateDocument() {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node; (node = walker.nextNode()); )
    node.textContent = (node.textContent ?? "").replace(/\S(.*\S)?/su, (text) => t(text));
  for (const name of ["aria-label", "title"]) {
    for (const each of document.querySelectorAll(`[${name}]`))
      each.setAttribute(name, t(each.getAttribute(name) ?? ""));
  }
  const inStyle = { on: t("On"), off: t("Off"), empty: t("Your sentence will appear here.") };
  for (const [name, text] of Object.entries(inStyle))
    document.body.style.setProperty(`--text-${name}`, JSON.stringify(text));
  for (const each of document.querySelectorAll("[data-spoken]")) {
    each.setAttribute("lang", writing.tag);
    each.setAttribute("dir", writing.isRightToLeft ? "rtl" : "ltr");
  }
  document.documentElement.lang = pageLanguage;
}

translateDocument();
