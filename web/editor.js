// A dialog for editing text. What is typed stays as a draft, through Cancel, a failed save or a
// reload, until it has been saved or the speaker drops it.
import { ask, closesDialog, showDialog } from "./dialogs.js";
import { element, find, guardLeaving, setText } from "./dom.js";
import { Keys } from "./keys.js";
import { t } from "./language.js";
import { onPress } from "./presses.js";
import { isScanning } from "./scanning.js";
import { personId } from "./server.js";

/**
 * @typedef {object} Draft
 * @property {string} before the text that the typing began from
 * @property {string} text
 * @typedef {object} Job
 * @property {string} title
 * @property {string} name that of its draft
 * @property {string} text
 * @property {number} rows
 * @property {boolean} [isSelected] so that what is typed replaces it
 * @property {() => unknown} [listen] plays what is being typed
 */

const field = find("editor-text", HTMLTextAreaElement);
const keys = new Keys(element("keyboard"), field);

// Each window has its own sessionStorage, so two editors never write over each other's draft.
const draftKeys = () => Object.keys(sessionStorage).filter((key) => key.startsWith(keyOf("")));
/** @param {string} name */
const keyOf = (name) => `draft of ${personId()}'s ${name}`;
/** @type {Job["listen"]} */
let listen;

guardLeaving(() => draftKeys().length > 0);

/**
 * @param {string} name
 * @returns {Draft | null}
 */
export const draftOf = (name) => JSON.parse(sessionStorage.getItem(keyOf(name)) ?? "null");

/** @param {string} name */
export const dropDraft = (name) => sessionStorage.removeItem(keyOf(name));

export function dropDrafts() {
  for (const key of draftKeys()) sessionStorage.removeItem(key);
}

/** @param {boolean} isShown */
function showKeys(isShown) {
  element("keyboard").hidden = !isShown;
  element("editor-keys").ariaPressed = String(isShown);
}

/**
 * Ends when the speaker has cancelled, or `save` has ended.
 * @param {Job} job
 * @param {(text: string, before: string) => Promise<void>} save
 * @returns {Promise<void>}
 */
export async function edit(job, save) {
  const draft = draftOf(job.name) ?? { before: job.text, text: job.text };
  const answer = await showDialog("editor", () => {
    setText("editor-title", job.title);
    element("editor-draft").hidden = element("editor-drop").hidden = !draftOf(job.name);
    listen = job.listen;
    element("editor-listen").hidden = !listen;
    field.rows = job.rows;
    field.value = draft.text;
    field.oninput = () => {
      draft.text = field.value;
      if (draft.text === draft.before) dropDraft(job.name);
      else sessionStorage.setItem(keyOf(job.name), JSON.stringify(draft));
    };
    keys.moveCaret(draft.text.length);
    if (job.isSelected && draft.text === job.text) field.select();
    keys.drawCaret();
    showKeys(isScanning());
    return isScanning() ? keys.firstRow : field;
  });
  if (answer === "save") {
    await save(draft.text, draft.before);
    dropDraft(job.name);
  } else if (answer === "drop") {
    const text = t("What you typed and did not save will go.");
    if (
      await ask({ title: t("Drop your changes?"), text, yes: t("Drop them"), no: t("Keep them") })
    )
      dropDraft(job.name);
    await edit(job, save);
  }
}

onPress("editor-listen", () => listen?.());
onPress("editor-keys", () => showKeys(Boolean(element("keyboard").hidden)));
closesDialog("editor-save", "save");
closesDialog("editor-drop", "drop");
closesDialog("editor-cancel");
