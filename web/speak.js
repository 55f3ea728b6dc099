// Speak: the sentence that was meant, and what can be done with it.
import { ask, closesDialog, showDialog } from "./dialogs.js";
import { element, make, setStatus, setText } from "./dom.js";
import { draftOf, dropDraft, edit } from "./editor.js";
import { describeDeafness } from "./learn.js";
import * as microphone from "./microphone.js";
import { onPress } from "./presses.js";
import { call, overview } from "./server.js";
import { hush, sayAloud } from "./sound.js";

/**
 * @typedef {object} Heard
 * @property {{text: string, confidence: number}[]} words
 * @property {string[]} others
 * @property {string} reason why there are no words
 * @property {string[]} warnings
 */

/** A word that is less likely to be right is marked. */
const SURE = 0.7;
/** @type {Record<string, string>} */
const EXPLANATIONS = {
  "no speech": "No speech was heard. Please try again.",
  "another voice": "That sounded like somebody else. Please try again.",
  "not understood": "I did not catch that. Please try again.",
  overload: "The sound was too loud. Move the microphone a little away.",
  "broken off": "The end of the sound was lost, so the last words may be missing.",
  "another channel":
    "This microphone or room is new to meant. If it stays, record some sentences with it.",
};

const toggle = element("speak-toggle");
/** The last thing said. `keptAs` is its take, once it has been kept. */
let said = { file: new Blob(), text: "", others: /** @type {string[]} */ ([]), keptAs: "" };

/** @param {(Node | string)[]} sentence */
function draw(...sentence) {
  element("sentence").replaceChildren(...sentence);
  element("other-list").replaceChildren(
    ...said.others.map((other) => onPress(make("button", {}, other), () => settleOn(other))),
  );
  element("others").hidden = said.others.length === 0;
  element("answer").hidden = said.text === "";
}

/**
 * @param {Blob} file
 * @param {Heard} heard
 * @param {string} trouble with the microphone
 */
function show(file, { words, others, reason, warnings }, trouble = "") {
  said = { file, text: words.map((word) => word.text).join(" "), others, keptAs: "" };
  const marked = words.map(({ text, confidence }) =>
    confidence >= SURE
      ? text
      : make("mark", {}, text, make("span", { class: "unseen" }, " (unsure)")),
  );
  draw(...marked.flatMap((word, n) => (n === 0 ? [word] : [" ", word])));
  const problems = [reason, ...warnings].flatMap((name) => EXPLANATIONS[name] ?? []);
  if (trouble) problems.unshift(trouble);
  const doubt = marked.some((word) => typeof word !== "string")
    ? "The marked words are unsure."
    : "";
  setStatus("speak-status", problems.join(" ") || doubt, problems.length > 0);
}

/** Asks until the speaker has answered. */
async function mayKeep() {
  const { keepsSentences } = await overview();
  if (keepsSentences !== null) return keepsSentences;
  const agrees = await ask({
    title: "Keep your sentences to learn from?",
    text: "Each sentence that you confirm or correct would be kept on this computer, with its sound. You can change this, or delete them, under Improve.",
    yes: "Yes, keep them",
    no: "No",
  });
  if (agrees !== null) await call("consent", { agrees: String(agrees) });
  return agrees;
}

/** @param {string} text what the speaker says that they meant */
async function settleOn(text) {
  const mine = said;
  mine.others = mine.others.map((other) => (other === text ? mine.text : other));
  mine.text = text;
  draw(text);
  element("say").focus();
  const agrees = await mayKeep();
  if (agrees === null) return setStatus("speak-status", "It is not kept this time.");
  if (!agrees)
    return setStatus(
      "speak-status",
      "It is not kept, as you chose. You can change that under Improve.",
    );
  setStatus("speak-status", "Learning it…");
  /** @type {{id: string, isLearnt: boolean, leftOut: string}} */
  const { id, isLearnt, leftOut } = await call("keep-sentence", {
    file: mine.file,
    text,
    replaces: mine.keptAs,
  }).finally(() => setText("speak-status", ""));
  mine.keptAs = id;
  if (leftOut)
    return setStatus("speak-status", `meant will not learn from this one: it ${leftOut}.`, true);
  setStatus("speak-status", isLearnt ? "Kept and learnt." : "Kept for the next learning.");
}

onPress(toggle, async () => {
  if (!microphone.isRecording()) {
    hush();
    if (!(await microphone.start(toggle, element("speak-level"), "speak-status"))) return;
    setText("speak-toggle", "Stop");
    element("answer").hidden = true;
    return setStatus("speak-status", "Listening. Press Stop when you have finished.");
  }
  const { file, trouble } = await microphone.stop();
  setText("speak-toggle", "Start speaking");
  setStatus("speak-status", "Working it out…");
  const heard = await call("hear", { file }).finally(() => setStatus("speak-status", ""));
  show(file, heard, trouble);
});

onPress("say", () => sayAloud(said.text));
onPress("confirm", () => settleOn(said.text));

onPress("copy", async () => {
  await navigator.clipboard.writeText(said.text);
  setStatus("speak-status", "Copied.");
});

onPress("edit", async () => {
  const job = { title: "Edit the sentence", name: "sentence", text: said.text, rows: 3 };
  const earlier = draftOf(job.name);
  if (earlier && earlier.before !== said.text) {
    const title = "Go on with what you typed for an earlier sentence?";
    const goesOn = await ask({ title, text: earlier.text, yes: "Go on with it", no: "Drop it" });
    if (goesOn === null) return;
    if (!goesOn) dropDraft(job.name);
  }
  await edit(job, async (typed) => {
    const text = typed.replace(/\s+/g, " ").trim();
    if (text) await settleOn(text);
  });
});

onPress("enlarge", async () => {
  const longestWord = Math.max(...said.text.split(" ").map((word) => word.length));
  const toFill = `${Math.min(30, 85 / Math.sqrt(said.text.length))}vmin`;
  element("large-text").style.setProperty("--size", `min(${toFill}, ${125 / longestWord}vw)`);
  setText("large-text", said.text);
  // Where the browser will not, the dialog still fills its window.
  await document.documentElement.requestFullscreen?.().catch(() => {});
  await showDialog("large", () => element("large-close"));
  if (document.fullscreenElement) await document.exitFullscreen();
});
closesDialog("large-close");

export function forgetSentence() {
  show(new Blob(), { words: [], others: [], reason: "", warnings: [] });
}

export async function showSpeak() {
  const home = await overview();
  const deafness = describeDeafness(home);
  element("speak-mend").hidden = deafness === "";
  setText(
    "speak-lead",
    deafness ||
      (home.hasProfile
        ? "Say anything, in your own time."
        : "meant has not learnt your speech yet, so expect mistakes. Record and Learn will help."),
  );
}
