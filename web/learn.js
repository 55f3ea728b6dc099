// Learn: the download, the enrolment's progress, and what it came to.
import { asSentence, ask, attempt, counted, element, find, make, onPress, setText } from "./dom.js";
import { call, overview } from "./server.js";

/**
 * @typedef {object} Learning
 * @property {"idle" | "downloading" | "learning" | "done" | "cancelled" | "failed"} stage
 * @property {number} share
 * @property {number | null} secondsLeft
 * @property {string[]} notes the first is the cause, if it failed
 * @property {string} advice
 */

let isRunning = false;
let timer = 0;

/** @param {number | null} seconds */
function timeLeft(seconds) {
  if (seconds === null) return "Working out how long it will take.";
  return seconds < 60
    ? "Under a minute left."
    : `About ${counted(Math.round(seconds / 60), "minute")} left.`;
}

/**
 * @param {Learning} learning
 * @param {import("./server.js").Overview} home
 */
function describe({ stage, notes }, { takes, hasProfile, hasNewTakes, needsDownload }) {
  const recordings = counted(takes.length, "recording");
  if (stage === "downloading") return "Downloading Whisper.";
  if (stage === "learning")
    return `Learning from ${recordings}. You can use meant meanwhile, or close this page.`;
  if (stage === "failed")
    return `That did not work, and nothing has changed. ${asSentence(notes[0] ?? "")}`;
  if (stage === "cancelled") return "Stopped. Nothing has changed.";
  if (takes.length === 0) {
    return `There is nothing to learn from yet. Go to Record${needsDownload ? ", or download Whisper to try it as it comes" : ""}.`;
  }
  if (hasProfile && !hasNewTakes) return `meant has learnt from your ${recordings}.`;
  return `You have ${recordings}. ${hasProfile ? "They have changed since meant last learnt." : "Learning takes some minutes."}`;
}

export async function showLearn() {
  /** @type {Learning} */
  const learning = await call("learning");
  const home = await overview();
  const { stage, advice } = learning;
  isRunning = stage === "downloading" || stage === "learning";
  const hasTakes = home.takes.length > 0;
  const isUpToDate = home.hasProfile && !home.hasNewTakes;

  setText("learn-status", describe(learning, home));
  setText(
    "learn-toggle",
    isRunning
      ? "Cancel"
      : !hasTakes
        ? "Download Whisper"
        : isUpToDate
          ? "Learn again"
          : "Start learning",
  );
  element("learn-toggle").hidden = !isRunning && !hasTakes && !home.needsDownload;
  element("learn-toggle").classList.toggle("main", !isRunning && !isUpToDate);
  element("learn-speak").hidden = isRunning || home.needsDownload;
  element("learn-speak").classList.toggle("main", isUpToDate);
  element("learn-running").hidden = !isRunning;
  find("learn-progress", HTMLProgressElement).value = learning.share;
  setText(
    "learn-time",
    `${Math.floor(100 * learning.share)}% done. ${timeLeft(learning.secondsLeft)}`,
  );
  element("learn-result").hidden = isRunning || !advice;
  setText("learn-advice", advice.split("; ").map(asSentence).join(" "));
  const notes = stage === "done" ? learning.notes : [];
  element("learn-notes").replaceChildren(
    ...notes.map((note) => make("li", {}, nameTakes(note, home.takes))),
  );
  element("learn-notes").hidden = notes.length === 0;

  clearTimeout(timer);
  if (isRunning && !element("learn").hidden) timer = setTimeout(() => attempt(showLearn), 1000);
}

/**
 * The speaker knows a recording by its words, not by its file.
 * @param {string} note
 * @param {import("./server.js").Take[]} takes
 */
function nameTakes(note, takes) {
  const take = takes.find(({ id }) => note.startsWith(`${id}.`));
  return take ? `“${take.text}”${note.slice(take.id.length).replace(/^\.\w+(:\d+)?/, "")}` : note;
}

async function start() {
  const { needsDownload } = await overview();
  if (needsDownload) {
    const { size } = await call("download-size", {});
    const text = `meant builds on Whisper, a general speech model. It is ${size}, and is downloaded once, from Hugging Face. Nothing of yours is sent.`;
    if (!(await ask({ title: "Download Whisper?", text, yes: `Download ${size}`, no: "Not now" })))
      return;
  }
  await call("learn", { download: String(needsDownload) });
}

async function cancel() {
  const question = {
    title: "Stop learning?",
    text: "Your recordings are kept.",
    yes: "Stop learning",
    no: "Go on",
  };
  if (await ask(question)) await call("stop-learning", {});
}

onPress("learn-toggle", async () => {
  await (isRunning ? cancel() : start());
  await showLearn();
});
