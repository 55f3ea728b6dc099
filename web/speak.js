// Speak: what each thing that is said does to the message, and what can be done with that.
import { ask } from "./dialogs.js";
import { attempt, element, make, setStatus, setText } from "./dom.js";
import { draftOf, dropDraft, edit } from "./editor.js";
import { holdSound } from "./keeping.js";
import { t } from "./language.js";
import { describeDeafness } from "./learn.js";
import * as listening from "./listening.js";
import { hearWord, isMending, mendWord, spell } from "./mender.js";
import { drawDraft, drawMessage } from "./message-view.js";
import * as message from "./message.js";
import { applyChoices, hearTake, saysSureSentences } from "./options.js";
import { closePartner } from "./partner.js";
import { onPress } from "./presses.js";
import { countUses, say, sayByItself, sayIt, sayWhatWaits, stopSaying } from "./saying.js";
import { call, overview } from "./server.js";
import { pressByName, pressFocused, stepFocus } from "./voice-control.js";
import { plain, textOf, wordsOf } from "./words.js";

/** @typedef {import("./stream.js").Said} Said */

/** A word that is less likely to be right is marked, and such a sentence is not said unasked. */
const SURE = 0.7;
/** @type {Record<string, string>} */
const EXPLANATIONS = {
  "no speech": t("No speech was heard. Please try again."),
  "another voice": t("That sounded like somebody else, and was left out."),
  "not understood": t("I did not catch that. Please try again."),
  overload: t("The sound was too loud. Move the microphone a little away."),
  "another channel": t(
    "This microphone or room is new to meant. If it stays, record some sentences with it.",
  ),
};

/** The first screen is one sentence and one button. */
let hasBegun = false;
/** @type {{sound: Blob, replaces?: string}[]} the last few sounds that were left out as another's */
let leftOut = [];
/** @type {Map<string, Blob>} sentences that were let in only because the speaker had not been heard */
const strangers = new Map();
let shownText = "";
let shownOthers = "";

const lastSentence = () => message.sentences().at(-1);

/** @param {string} text */
function tell(text, isWarning = false) {
  for (const id of ["speak-status", "large-status"]) setStatus(id, text, isWarning);
}

function drawOthers() {
  const last = lastSentence();
  const others = JSON.stringify([last?.id, last?.others]);
  // The list stays as it is when one is picked, so that a second press picks the same.
  if (others !== shownOthers) {
    const hadFocus = element("others").contains(document.activeElement);
    element("other-list").replaceChildren(
      ...(last?.others ?? []).map((other, n) =>
        onPress(make("button", {}, other), () => pick(n + 1)),
      ),
    );
    if (hadFocus) element("say").focus();
  }
  shownOthers = others;
  for (const button of element("other-list").querySelectorAll("button"))
    button.ariaPressed = String(last !== undefined && button.textContent === textOf(last));
  element("others").hidden = !last?.others.length;
}

function draw() {
  const text = message.wholeText(message.sentences());
  // What was said of the last wording is not true of this one.
  if (text !== shownText) {
    tell("");
    setStatus("keep-status", "");
  }
  shownText = text;
  hasBegun ||= text !== "" || message.canUndo();
  element("answer").hidden = !hasBegun;
  element("was-me").hidden = leftOut.length === 0;
  drawMessage((id, place) => mend(id, place));
  drawOthers();
}

async function drawPhrases() {
  /** @type {string[]} */
  const phrases = await call("commonest-phrases");
  const list = element("phrase-list");
  const shown = [...list.children].map((button) => button.textContent);
  // They keep their places while they are all among the commonest.
  if (phrases.length === shown.length && phrases.every((each) => shown.includes(each))) return;
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(
    ...phrases.map((phrase) =>
      onPress(
        make("button", {}, phrase),
        () => void say([message.add({ words: wordsOf(phrase) }, true)]),
      ),
    ),
  );
  element("phrases").hidden = phrases.length === 0;
  if (hadFocus) element("say").focus();
}

/** @param {number} number from 1 */
function pick(number) {
  const last = lastSentence();
  const other = last?.others[number - 1];
  if (last && other) message.reword(last.id, other);
  return other !== undefined;
}

/**
 * @param {string} id
 * @param {number} place
 */
async function mend(id, place) {
  const wantsSentence = await mendWord(id, place);
  applyChoices();
  if (wantsSentence) await editSentence(message.sentenceWith(id));
}

/** @param {message.Sentence | undefined} sentence with none, a new one is typed */
async function editSentence(sentence) {
  const before = sentence ? textOf(sentence) : "";
  const job = {
    title: sentence ? t("Edit the sentence") : t("Type a sentence"),
    name: "sentence",
    text: before,
    rows: 3,
  };
  const earlier = draftOf(job.name);
  if (earlier && earlier.before !== before) {
    const title = t("Go on with what you typed for an earlier sentence?");
    const goesOn = await ask({
      title,
      text: earlier.text,
      yes: t("Go on with it"),
      no: t("Drop it"),
    });
    if (goesOn === null) return;
    if (!goesOn) dropDraft(job.name);
  }
  await edit(job, async (typed) => {
    if (sentence && message.sentenceWith(sentence.id)) message.reword(sentence.id, typed);
    else message.add({ words: wordsOf(typed) }, true);
  });
}

/** Opens the first unsure word of the last sentence, or else its last word. */
function mendByVoice(isSpelt = false) {
  const last = lastSentence();
  if (!last) return false;
  closePartner();
  const unsure = last.words.findIndex((word) => word.isUnsure);
  if (!document.querySelector("dialog[open]"))
    void attempt(() => mend(last.id, unsure < 0 ? last.words.length - 1 : unsure));
  if (isSpelt) void attempt(spell);
  return true;
}

/** @type {Record<string, () => boolean | void>} each returns false if it had nothing to work on */
const COMMANDS = {
  "scratch that": message.scratch,
  undo: message.undo,
  clear: message.clear,
  "say it": sayIt,
  "fix word": () => mendByVoice(),
  "spell it": () => mendByVoice(true),
  "next button": () => stepFocus(1),
  "previous button": () => stepFocus(-1),
  "press that": pressFocused,
};

/** @param {Said} said */
function obey({ command, phrase = "", mark, pick: number, isLate }) {
  // The moment for it has passed.
  if (isLate && command === "say it") return;
  const isDone = mark
    ? message.addMark(mark) || Boolean(lastSentence())
    : number > 0
      ? pick(number)
      : COMMANDS[command]?.();
  if (isDone === false) tell(t("There is nothing here for “{phrase}”.", { phrase }), true);
  else tell(t("Heard “{phrase}”.", { phrase }));
}

/**
 * @param {Blob} sound
 * @param {string} [replaces] the sentence that has the rest of that sound
 */
function leaveOut(sound, replaces) {
  leftOut = [...leftOut.slice(-4), { sound, replaces }];
  element("was-me").hidden = false;
}

/** Once the speaker has been recognised, those are known to be somebody else's. */
function dismissStrangers() {
  const untouched = message
    .sentences()
    .filter((each) => strangers.has(each.id) && !each.isConfirmed);
  message.change((all) => {
    for (const each of all) if (untouched.some(({ id }) => id === each.id)) each.words = [];
  });
  for (const { id } of untouched) leaveOut(strangers.get(id) ?? new Blob());
  strangers.clear();
  return untouched.length > 0;
}

/**
 * @param {import("./stream.js").Heard & Partial<Said> & {sound: Blob}} heard
 * @param {string} [replaces]
 */
function addSentence(heard, replaces) {
  const { others, talker = "unknown", isShared = false, sound } = heard;
  const words = heard.words.map(({ confidence, ...word }) => ({
    ...word,
    isUnsure: confidence < SURE,
  }));
  const hasDismissed = talker === "speaker" && dismissStrangers();
  const id = message.add(
    { words, others, talker, isShared },
    heard.startsWithName ?? true,
    replaces,
  );
  holdSound(id, sound);
  if (talker === "other" && element("any-voice").ariaChecked !== "true") strangers.set(id, sound);
  if (isShared) leaveOut(sound, id);
  const hasDoubts = words.some((word) => word.isUnsure);
  const isSure = heard.confidence >= SURE && !hasDoubts && talker === "speaker" && !isShared;
  if (isSure && saysSureSentences() && !heard.isLate) sayByItself(id);

  setText("announcement", textOf({ words }));
  const problems = heard.warnings.flatMap((name) => EXPLANATIONS[name] ?? []);
  if (isShared || hasDismissed)
    problems.unshift(t("Some speech sounded like somebody else’s, and was left out."));
  tell(
    problems.join(" ") ||
      (hasDoubts ? t("The marked words are unsure. Press one to mend it.") : ""),
    problems.length > 0,
  );
}

/** @param {Said} said */
function hear(said) {
  // With no such button, it was a sentence after all.
  const isPress = said.command === "press name";
  const isPressed = isPress && !said.isLate && pressByName([said.text, ...said.others]);
  const kind = isPress && !isPressed ? "sentence" : said.kind;
  if (kind !== "speech") drawDraft(kind === "draft" ? said.text : "");
  if (kind === "take") hearTake(said);
  if (kind === "another voice") leaveOut(said.sound);
  if (kind === "another voice" || kind === "not understood")
    tell(EXPLANATIONS[kind] ?? "", kind === "not understood");
  const isWork = (kind === "sentence" || kind === "command") && !isPressed;
  if (isWork && !(isMending() && hearWord({ ...said, kind }))) {
    if (kind === "command") obey(said);
    else addSentence(said);
  }
  sayWhatWaits();
}

onPress("speak-toggle", async () => {
  if (listening.isOn()) return listening.stop();
  hasBegun = true;
  draw();
  tell("");
  stopSaying();
  await listening.start();
});
onPress("speak-wake", () => {
  listening.change({ mode: "awake" });
  element("speak-toggle").focus();
});

onPress("was-me", async () => {
  const last = leftOut.at(-1);
  if (!last) return;
  /** @type {import("./stream.js").Heard} */
  const heard = await call("hear", { file: last.sound });
  leftOut = leftOut.filter((each) => each !== last);
  element("speak-toggle").focus();
  draw();
  if (heard.words.length === 0) return tell(EXPLANATIONS["not understood"] ?? "", true);
  addSentence({ ...heard, sound: last.sound }, last.replaces);
  tell(t("If it often takes you for somebody else, turn on “Take any voice” under Options."));
});

/**
 * @param {string} id
 * @param {(last: message.Sentence) => unknown} action
 */
function onPressWithText(id, action) {
  onPress(id, () => {
    const last = lastSentence();
    return last ? action(last) : tell(t("There is no sentence yet."));
  });
}

onPressWithText("copy", async () => {
  const copied = message.sentences();
  await navigator.clipboard.writeText(message.wholeText(copied));
  tell(t("Copied."));
  void countUses(copied.filter((each) => plain(message.notesOn(each.id).said ?? "") === ""));
});
onPressWithText("confirm", ({ id }) => {
  message.mend(id, (words) => words.map((word) => ({ ...word, isUnsure: false })));
  tell("");
});
onPressWithText("edit", editSentence);
onPressWithText("scratch", message.scratch);
onPressWithText("new-line", () => message.addMark("\n"));
onPressWithText("clear", () => message.clear() && tell(t("Cleared. Undo brings it back.")));
onPress("undo", () => message.undo() || tell(t("There is nothing to undo.")));
onPress("type", () => editSentence(undefined));
onPress("show-more", () => {
  element("more").hidden = !element("more").hidden;
  element("show-more").ariaExpanded = String(!element("more").hidden);
});

message.changes.addEventListener("change", draw);
message.changes.addEventListener("used", () => drawPhrases().catch(() => {}));
message.changes.addEventListener("erased", () => {
  [hasBegun, leftOut] = [false, []];
  strangers.clear();
  setText("announcement", "");
  element("phrase-list").replaceChildren();
  element("phrases").hidden = true;
});

export async function leaveSpeak() {
  stopSaying();
  await listening.stop();
}

/** @param {string} folder */
export async function forgetConversation(folder) {
  await listening.forgetSpeech(folder);
  message.forgetMessage();
}

export async function showSpeak() {
  const home = await overview();
  const deafness = describeDeafness(home);
  element("speak-mend").hidden = deafness === "";
  setText(
    "speak-lead",
    deafness ||
      (home.hasProfile
        ? t("Say anything, in your own time.")
        : t(
            "meant has not learnt your speech yet, so expect mistakes. Record and Learn will help.",
          )),
  );
  if (!document.querySelector("dialog[open]")) applyChoices(home);
  await message.loadMessage();
  listening.setUp(home.folder, hear);
  await drawPhrases();
}
