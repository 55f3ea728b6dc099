// Small helpers for the document, and the one place where a failure is shown.
import { pageLanguage } from "./language.js";

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @param {string} id */
export const element = (id) => find(id, HTMLElement);

/**
 * A string among the children is always text, never markup.
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(name, attributes, ...children) {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}

/**
 * A screen reader would say the same text again.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/**
 * @param {string} id
 * @param {string} text
 */
export function setStatus(id, text, isWarning = false) {
  element(id).textContent = text;
  element(id).classList.toggle("warning", isWarning);
  if (text) element(id).scrollIntoView({ block: "nearest" });
}

/**
 * The server's messages start in lower case and have no stop.
 * @param {string} text
 */
export const asSentence = (text) =>
  text.charAt(0).toUpperCase() + text.slice(1).replace(/([^.?!])$/, "$1.");

/** @param {string} name of a take or a profile, which holds the time in UTC */
export function describeTime(name) {
  const utc = name.replace(/.*(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d).*/, "$1-$2-$3T$4:$5:$6Z");
  return new Date(utc).toLocaleString(pageLanguage === "en" ? "en-GB" : pageLanguage, {
    dateStyle: "long",
    timeStyle: "medium",
  });
}

/** @param {() => unknown} action */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    setText("problem", asSentence(error instanceof Error ? error.message : String(error)));
    element("problem").scrollIntoView({ block: "nearest" });
  }
}

/**
 * The browser then asks before the page is closed or reloaded.
 * @param {() => boolean} wouldLoseWork
 */
export function guardLeaving(wouldLoseWork) {
  addEventListener("beforeunload", (event) => {
    if (wouldLoseWork()) event.preventDefault();
  });
}
