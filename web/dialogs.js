// One dialog at a time, so that an answer belongs to the question that was seen.
import { element, find, setText } from "./dom.js";
import { onPress } from "./presses.js";

/** @type {Promise<unknown>} */
let lastClosed = Promise.resolve();

/**
 * Ends when the dialog closes, with the value that closed it: "" for Escape.
 * @param {string} id
 * @param {() => HTMLElement} fill called when its turn comes; returns what takes the focus
 * @returns {Promise<string>}
 */
export function showDialog(id, fill) {
  const dialog = find(id, HTMLDialogElement);
  const closed = lastClosed.then(() => {
    const first = fill();
    dialog.returnValue = "";
    dialog.showModal();
    first.focus();
    return new Promise((resolve) => {
      dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
    });
  });
  lastClosed = closed.catch(() => {});
  return closed;
}

/**
 * @param {string} button
 * @param {string} value
 */
export function closesDialog(button, value = "") {
  onPress(button, () => element(button).closest("dialog")?.close(value));
}

/**
 * Returns null for Escape, which is no answer. The focus starts on "no", so that a slip changes
 * nothing.
 * @param {{title: string, text: string, yes: string, no: string}} question
 */
export async function ask(question) {
  const answer = await showDialog("question", () => {
    for (const [part, text] of Object.entries(question)) setText(`question-${part}`, text);
    return element("question-no");
  });
  return answer === "" ? null : answer === "yes";
}

closesDialog("question-yes", "yes");
closesDialog("question-no", "no");
