// Mending one word: pick another, say it again, spell it or type it.
import { closesDialog, showDialog } from "./dialogs.js";
import { element, find, make, setStatus } from "./dom.js";
import { edit } from "./editor.js";
import { t } from "./language.js";
import * as listening from "./listening.js";
import * as message from "./message.js";
import { onPress } from "./presses.js";
import { call } from "./server.js";
import { SPELLING_WORDS, lettersIn } from "./spelling.js";
import { plain, textOf, uncapitalised, withWord, withoutMarks } from "./words.js";

const MOST_OFFERED = 5;
/** The word is offered without them, rather than late. */
const SOUND_ALIKES_MS = 2500;
/** More is a new sentence, and not the word again. */
const MOST_WORDS = 3;

const dialog = find("mender", HTMLDialogElement);
let job = { id: "", place: 0, offered: /** @type {string[]} */ ([]), hasStartedListening: false };
/** @type {string | null} null unless it is being spelt */
let letters = null;

export const isMending = () => dialog.open;

const words = () => message.sentenceWith(job.id)?.words ?? [];
const oldWord = () => withoutMarks(words()[job.place]?.text ?? "");

/**
 * @param {string} word
 * @returns {Promise<string[]>}
 */
function soundAlikes(word) {
  const [before, after] = [words().slice(0, job.place), words().slice(job.place + 1)];
  const fields = { word, before: textOf({ words: before }), after: textOf({ words: after }) };
  return call("sound-alikes", fields, AbortSignal.timeout(SOUND_ALIKES_MS)).catch(() => []);
}

/** @param {string} text */
function replaceWith(text) {
  message.mend(job.id, (old) => withWord(old, job.place, text));
  dialog.close();
}

/**
 * @param {string[]} heard these come first, but leave room for some that only sound alike
 * @param {string} like
 */
async function offer(heard, like) {
  const all = [...heard.slice(0, 3), ...(like ? await soundAlikes(like) : []), ...heard.slice(3)];
  job.offered = all
    .filter(
      (word, n) =>
        plain(word) &&
        word !== oldWord() &&
        all.findIndex((each) => each.toLowerCase() === word.toLowerCase()) === n,
    )
    .slice(0, MOST_OFFERED);
  const around = words().map(({ text }, n) => (n === job.place ? make("mark", {}, text) : text));
  const shown = around.slice(Math.max(job.place - 3, 0), job.place + 4);
  element("mender-context").replaceChildren(...shown.flatMap((word) => [word, " "]));
  const hadFocus = element("mender-list").contains(document.activeElement);
  element("mender-list").replaceChildren(
    ...job.offered.map((word) => onPress(make("button", {}, word), () => replaceWith(word))),
  );
  element("mender-list").hidden = job.offered.length === 0;
  if (hadFocus) firstControl().focus();
}

const firstControl = () =>
  element("mender-list").querySelector("button") ?? element("mender-again");

/** @param {number} place */
async function goTo(place) {
  job.place = Math.max(0, Math.min(place, words().length - 1));
  setSpelling(false);
  setStatus("mender-status", "");
  await offer(words()[job.place]?.others ?? [], oldWord());
}

/** @param {boolean} isSpelling */
function setSpelling(isSpelling) {
  if (isSpelling !== (letters !== null))
    listening.change({ prompt: isSpelling ? SPELLING_WORDS.join(", ") : "" });
  letters = isSpelling ? "" : null;
  element("mender-spell").ariaPressed = String(isSpelling);
}

/**
 * @param {boolean} isSpelling
 * @param {string} advice
 */
async function listenFor(isSpelling, advice) {
  job.hasStartedListening ||= !listening.isOn();
  if (!(await listening.start())) return;
  listening.change({ endsAtPauses: true, mode: "awake" });
  setSpelling(isSpelling);
  setStatus("mender-status", advice);
}

export const spell = () =>
  listenFor(
    true,
    t("Say the letters, or a word for each: alpha, bravo, charlie. “Scratch that” takes one back."),
  );

/** @param {string} spelt */
async function showLetters(spelt) {
  letters = spelt;
  setStatus(
    "mender-status",
    t("So far: {letters}. When it is whole, pick it.", { letters: [...spelt].join(" ") }),
  );
  await offer([spelt], spelt);
}

/**
 * Returns whether it was meant for the word.
 * @param {import("./stream.js").Said} said
 */
export function hearWord(said) {
  if (said.kind === "command") {
    const picked = job.offered[said.pick - 1];
    if (picked) replaceWith(picked);
    if (said.command === "scratch that") {
      if (letters === null) replaceWith("");
      else void showLetters([...letters].slice(0, -1).join(""));
    }
    return said.pick > 0 || said.command === "scratch that";
  }
  if (letters !== null) {
    void showLetters(letters + lettersIn(said.text));
    return true;
  }
  if (said.words.length > MOST_WORDS) return false;
  const heard = [said.text, ...said.others].map((text) =>
    withoutMarks(said.startsWithName ? text : uncapitalised(text)),
  );
  setStatus("mender-status", t("Is it one of these? Pick it, or say it again."));
  void offer(heard, heard[0] ?? "");
  return true;
}

/**
 * Ends when the word has been mended or left. Returns whether the speaker wants to edit all the
 * sentence instead.
 * @param {string} id the sentence's
 * @param {number} place
 */
export async function mendWord(id, place) {
  job = { id, place, offered: [], hasStartedListening: false };
  await goTo(place);
  const answer = await showDialog("mender", firstControl);
  setSpelling(false);
  if (job.hasStartedListening) await listening.stop();
  if (answer === "type") {
    const typing = {
      title: t("Type the word"),
      name: `word ${job.place} of ${id}`,
      text: oldWord(),
      rows: 1,
      isSelected: true,
    };
    await edit(typing, async (text) => replaceWith(text));
  }
  return answer === "sentence";
}

onPress("mender-again", () => listenFor(false, t("Say the word, by itself.")));
onPress("mender-spell", spell);
onPress("mender-remove", () => replaceWith(""));
onPress("mender-before", () => goTo(job.place - 1));
onPress("mender-after", () => goTo(job.place + 1));
closesDialog("mender-type", "type");
closesDialog("mender-sentence", "sentence");
closesDialog("mender-close");
