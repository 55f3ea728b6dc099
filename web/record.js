// Record: one prompt at a time.
import { ask } from "./dialogs.js";
import { attempt, element, setStatus, setText } from "./dom.js";
import { t } from "./language.js";
import * as microphone from "./microphone.js";
import { onPress, onSwitch } from "./presses.js";
import { call, overview } from "./server.js";
import { hush, play, playTake, sayAloud, unlessSilenced, useVoice } from "./sound.js";
import { allUnsaved, dropUnsaved, holdUnsaved } from "./unsaved.js";

/**
 * @typedef {import("./server.js").Take} Take
 * @typedef {import("./unsaved.js").Unsaved} Unsaved
 * @typedef {object} Retake the speaker stays on one sentence, whatever the server would ask next
 * @property {string} text
 * @property {string} kept the take that a sound one would replace, or ""
 * @property {string} waiting a flawed take in the bin, which the speaker may keep after all, or ""
 */

const ENOUGH_TO_START = 40;
const OWN_WORDS = t("Say any sentence that you like.");
/** @type {Record<string, string>} */
const FLAWS = {
  silent: t("Nothing was heard. Check the microphone."),
  "not speech": t("That sounded like a breath, a tap or a noise, and not like speech."),
  unfinished: t("That sounded like only a part of the sentence."),
  clipped: t("That was too loud. Move the microphone a little away."),
  "cut off": t("The start or the end seems cut off. Leave a moment of quiet at each end."),
};

const toggle = element("record-toggle");
let folder = "";
/** "" if the language has none, so that the speaker must use their own words. */
let prompt = "";
let isReady = false;
let saysPrompts = false;
/** There is no prompt, and somebody types the words later. */
let hasOwnWords = false;
/** @type {Take | undefined} */
let last;
/** @type {Retake | null} */
let retake = null;
/** @type {Unsaved | undefined} until the speaker has saved or discarded it, nothing else is offered */
let unsaved;
/** @type {(() => Promise<unknown>) | null} takes back the last Skip, Delete or replacement */
let undo = null;

/**
 * @param {string} text
 * @param {boolean} [isWarning]
 */
const tell = (text, isWarning) => setStatus("record-status", text, isWarning);

/** What a recording would be of; "" for the speaker's own words. */
const currentText = () => retake?.text ?? (hasOwnWords ? "" : prompt);

/** Not in turn, so that the speaker need not wait for the voice. */
function sayPrompt() {
  const isWanted =
    saysPrompts && !unsaved && !element("record").hidden && !microphone.isRecording();
  if (isWanted && currentText()) void attempt(() => sayAloud(currentText()).catch(unlessSilenced));
}

function draw() {
  const isRecording = microphone.isRecording();
  const isFree = !isRecording && !unsaved;
  const { kept = "", waiting = "" } = retake ?? {};
  setText("prompt", (unsaved?.text ?? currentText()) || (isReady || unsaved ? OWN_WORDS : ""));
  setText(
    "record-toggle",
    isRecording
      ? t("Stop")
      : unsaved
        ? t("Save again")
        : retake
          ? t("Record again")
          : t("Start recording"),
  );
  setText(
    "record-skip",
    !kept ? t("Skip") : waiting ? t("Keep the earlier one") : t("Keep it and go on"),
  );
  setText("record-keep", kept ? t("Keep the new one") : t("Keep it anyway"));
  setText("last-text", last?.text ?? "");
  element("record-skip").hidden = !isFree || !currentText();
  element("record-ways").hidden = !isFree || (isReady && !prompt);
  element("record-lead").hidden = isReady && !currentText();
  element("record-say").hidden = !saysPrompts || !currentText();
  element("says-prompts").ariaChecked = String(saysPrompts);
  element("own-words").ariaChecked = String(hasOwnWords);
  element("record-keep").hidden = !isFree || !waiting;
  element("record-listen").hidden = isRecording || !(unsaved || waiting);
  element("record-discard").hidden = !unsaved;
  element("record-undo").hidden = !isFree || !undo;
  element("last").hidden = !isFree || !last;
  element("last-again").hidden = element("last-delete").hidden = last?.isFixed ?? true;
}

/** Draws what is on disk, which another view or another window may have changed. */
async function refresh() {
  const home = await overview();
  const { takes, deleted } = home;
  ({ folder, saysPrompts } = home);
  useVoice(home);
  [unsaved] = await allUnsaved(folder);
  prompt = (await call("prompt")).prompt;
  isReady = true;
  last = takes.find(({ id }) => id === retake?.kept);
  if (retake && !last) retake.kept = "";
  if (retake && !deleted.some(({ id }) => id === retake?.waiting)) retake.waiting = "";
  if (!retake?.kept && !retake?.waiting) retake = null;
  last ??= takes.at(-1);
  const advice =
    takes.length < ENOUGH_TO_START
      ? t("About {n} make a good start.", { n: ENOUGH_TO_START })
      : t("That is enough to go to Learn, and more will help.");
  setText(
    "record-count",
    `${t("{n} recording saved.|{n} recordings saved.", { n: takes.length })} ${advice} ${t("You can stop at any time, and go on another day.")}`,
  );
  draw();
}

/**
 * Ends every action that has changed something.
 * @param {string} status
 * @param {{stay?: Retake, takeBack?: () => Promise<unknown>, isWarning?: boolean}} next
 */
async function settle(status, { stay, takeBack, isWarning } = {}) {
  retake = stay ?? null;
  undo = takeBack ?? null;
  try {
    await refresh();
  } finally {
    draw();
    if (!element("record").hidden) toggle.focus();
    tell(status, isWarning);
  }
  sayPrompt();
}

/**
 * @param {string} id
 * @param {string} replaces
 */
const restore = (id, replaces = "") => call("restore-take", { id, replaces });

/** @param {Unsaved} recording */
const fileOf = (recording) => new Blob([recording.wav], { type: "audio/wav" });

/** @param {Unsaved} recording */
async function save(recording) {
  const { text, replaces, trouble } = recording;
  setText("record-toggle", t("Saving…"));
  tell(t("Saving…"));
  const fields = { file: fileOf(recording), text, replaces, interrupted: String(trouble !== "") };
  /** @type {{id: string, waiting: string, flaw: string}} */
  const { id, waiting, flaw } = await call(text ? "add-take" : "add-untyped", fields).catch(
    (error) => {
      unsaved = recording;
      draw();
      tell(t("It is not saved yet. This browser keeps it until it is."), true);
      throw error;
    },
  );
  await dropUnsaved(recording);
  unsaved = undefined;
  if (!text)
    return settle(`${trouble} ${t("Saved. Somebody can type its words under Improve.")}`.trim(), {
      isWarning: trouble !== "",
    });
  if (!flaw) {
    if (!replaces) return settle(t("Saved. Here is the next."));
    const takeBack = () => restore(replaces, id);
    return settle(t("Saved, in place of the earlier one. Here is the next."), { takeBack });
  }
  const advice = id
    ? t("Record it again, or keep it if it is right.")
    : replaces
      ? t("The earlier recording stays, unless you keep the new one.")
      : t("It is not among your recordings, unless you keep it.");
  const stay = { text, kept: id || replaces, waiting };
  await settle(`${trouble || FLAWS[flaw]} ${advice}`, { stay, isWarning: true });
}

onPress(toggle, async () => {
  if (unsaved) return save(unsaved);
  if (microphone.isRecording()) {
    const [text, replaces] = [currentText(), retake?.kept ?? ""];
    const { file, trouble } = await microphone.stop();
    const wav = await file.arrayBuffer();
    return save(await holdUnsaved({ folder, wav, text, replaces, trouble }));
  }
  hush();
  // Nobody should record before there is a sentence to read.
  if (!isReady) return refresh();
  if (!(await microphone.start(toggle, element("record-level"), "record-status"))) return;
  draw();
  tell(t("Recording. Press Stop when you have finished."));
});

onSwitch("says-prompts", async (isOn) => {
  await call("choose", { saysPrompts: String(isOn) });
  hush();
  await refresh();
  sayPrompt();
});

onPress("record-say", sayPrompt);

onSwitch("own-words", (isOn) => {
  hasOwnWords = isOn;
  return settle(isOn ? t("Somebody can type the words later, under Improve.") : "");
});

onPress("record-skip", async () => {
  if (retake?.kept) return settle(t("Kept. Here is the next."));
  const fields = { prompt: retake?.text ?? prompt };
  await call("skip", fields);
  await settle(t("Skipped."), { takeBack: () => call("unskip", fields) });
});

onPress("record-keep", async () => {
  if (!retake) return;
  const { waiting, kept } = retake;
  await restore(waiting, kept);
  await settle(
    t("Kept. Here is the next."),
    kept ? { takeBack: () => restore(kept, waiting) } : {},
  );
});

onPress("record-listen", () => (unsaved ? play(fileOf(unsaved)) : playTake(retake?.waiting ?? "")));

onPress("record-discard", async () => {
  const text = t("It has not been saved, so this cannot be undone.");
  const question = {
    title: t("Discard this recording?"),
    text,
    yes: t("Discard it"),
    no: t("Keep it"),
  };
  if (!unsaved || !(await ask(question))) return;
  await dropUnsaved(unsaved);
  unsaved = undefined;
  await settle(t("Discarded."));
});

onPress("record-undo", async () => {
  await undo?.();
  await settle(t("Undone."));
});

onPress("last-listen", () => last && playTake(last.id));

onPress("last-again", () => {
  const stay = last && { text: last.text, kept: last.id, waiting: "" };
  return settle(t("The earlier recording stays until you have made a sound one."), { stay });
});

/** @param {string} text */
export const askToDelete = (text) =>
  ask({ title: t("Delete this recording?"), text, yes: t("Delete it"), no: t("Keep it") });

/**
 * Returns what to tell the speaker, or "" if they kept it.
 * @param {Take} take
 */
export async function deleteTake({ id, text: words, wasTrainedOn }) {
  const text = wasTrainedOn
    ? `“${words}” ${t("meant has learnt from it. To forget it, the next learning starts again from all your other recordings, and then you cannot go back to a learning that had it.")}`
    : words;
  if (!(await askToDelete(text))) return "";
  const { hasForgotten } = await call("delete-take", { id });
  return hasForgotten
    ? t("Deleted. It was the last, so meant has forgotten what it learnt. Both are in the bin.")
    : t("Deleted. It is in the bin, under Improve.");
}

onPress("last-delete", async () => {
  const take = last;
  const status = take && (await deleteTake(take));
  if (status) await settle(status, { takeBack: () => restore(take.id) });
});

export async function showRecord() {
  if (microphone.isRecording()) return;
  undo = null;
  await refresh();
  if (!retake) tell("");
  if (!unsaved) sayPrompt();
  while (unsaved) await save(unsaved);
}
