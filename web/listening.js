// The microphone, joined to the stream. What was said while the server was away is kept by the
// browser, and is worked out when it is back.
import { asSentence, element, guardLeaving, setStatus, setText } from "./dom.js";
import { fromServer, t } from "./language.js";
import * as microphone from "./microphone.js";
import { isSounding } from "./sound.js";
import { Stream } from "./stream.js";
import { allUnsaved, dropUnsaved, holdUnsaved } from "./unsaved.js";
import { fromWav } from "./wav.js";

/** @typedef {import("./stream.js").Said} Said */

const toggle = element("speak-toggle");

/** @type {import("./stream.js").Settings} */
const settings = {
  endsAtPauses: true,
  takesAnyVoice: false,
  hasMetSpeaker: false,
  mode: "awake",
  prompt: "",
};
/** @type {Stream | null} the one that the microphone feeds */
let current = null;
/** @type {Set<Stream>} those that have had all their sound, and have not answered for it */
const finishing = new Set();
let isListening = false;
let isHearing = false;
let hasHeard = false;
/** The name under which the browser keeps this person's unanswered speech. */
let shelf = "";
/** @type {(said: Said) => void} */
let onSaid = () => {};

export const isOn = () => isListening;
/** Whether somebody is in the middle of saying something. */
export const isMidSentence = () => isHearing;

guardLeaving(
  () =>
    isHearing ||
    current?.isAway === true ||
    [...finishing].some((each) => each.lateUntil !== Infinity),
);

function draw() {
  const away = [current, ...finishing].find((stream) => stream?.isAway);
  const isAsleep = isListening && settings.mode === "asleep";
  setText("speak-toggle", isListening ? t("Stop") : t("Start speaking"));
  toggle.classList.toggle("on", isListening);
  toggle.toggleAttribute("data-hold", isListening && !settings.endsAtPauses);
  element("speak-wake").hidden = !isAsleep;
  const state = away
    ? `${asSentence(fromServer(away.fault) || t("meant is not answering"))} ${t("What you say is kept, and will be worked out when it is back.")}`
    : isAsleep
      ? t("Asleep. Say “start listening” to go on.")
      : isListening
        ? `${t("Listening.")}${settings.endsAtPauses ? "" : ` ${t("Press Stop when you have finished.")}`}`
        : finishing.size > 0
          ? t("Working it out…")
          : "";
  if (element("listen-status").textContent !== state)
    setStatus("listen-status", state, Boolean(away));
}

/** @param {Said} said */
function hear(said) {
  isHearing = said.kind === "speech" || said.kind === "draft";
  hasHeard ||= !isHearing && said.kind !== "nothing";
  settings.hasMetSpeaker ||= said.talker === "speaker";
  if (said.command === "stop listening") settings.mode = "asleep";
  if (said.command === "start listening") settings.mode = "awake";
  draw();
  onSaid(said);
}

/** @type {microphone.Sink} */
function pass(block, rate) {
  current ??= new Stream(rate, settings, hear, draw);
  if (!isSounding()) current.push(block);
  if (current.owed > microphone.MOST_SAMPLES) toggle.click();
}

/** @param {Partial<import("./stream.js").Settings>} changes */
export function change(changes) {
  Object.assign(settings, changes);
  current?.change(changes);
  draw();
}

/** Returns whether it is listening. */
export async function start() {
  if (isListening) return true;
  settings.mode = "awake";
  hasHeard = false;
  try {
    isListening = await microphone.start(toggle, element("speak-level"), "listen-status", pass);
  } finally {
    if (!isListening) current?.close();
    if (!isListening) current = null;
    draw();
  }
  return isListening;
}

/**
 * Ends when the stream has answered for all its sound, or has been given up.
 * @param {Stream} stream
 * @param {() => Promise<unknown>} [whenAway] gives it up
 */
async function seeThrough(stream, whenAway) {
  finishing.add(stream);
  draw();
  await new Promise((resolve) => {
    void stream.finish().then(resolve);
    stream.onAwayOrBack = () => {
      draw();
      if (!stream.isAway || !whenAway) return;
      stream.close();
      stream.onAwayOrBack = () => {};
      resolve(whenAway());
    };
    stream.onAwayOrBack();
  });
  finishing.delete(stream);
  isHearing &&= isListening;
  draw();
}

/** Works out what the browser has kept. Only one window does. */
function catchUp() {
  return navigator.locks?.request(shelf, async () => {
    for (const kept of await allUnsaved(shelf)) {
      const { rate, samples } = fromWav(kept.wav);
      const late = { ...settings, mode: kept.text === "asleep" ? "asleep" : "awake" };
      const stream = new Stream(rate, /** @type {typeof settings} */ (late), onSaid, draw);
      stream.push(samples);
      stream.lateUntil = Infinity;
      await seeThrough(stream);
      await dropUnsaved(kept);
    }
  });
}

/** Ends when the microphone is off. The last words come later. */
export async function stop() {
  if (!isListening) return;
  const { trouble } = await microphone.stop();
  const stream = current;
  [current, isListening] = [null, false];
  draw();
  if (trouble) setStatus("speak-status", trouble, true);
  if (!stream) return;
  stream.settings = { ...settings };
  const keep = async () => {
    hasHeard = true;
    const wav = await stream.owedSound().arrayBuffer();
    await holdUnsaved({ folder: shelf, wav, text: stream.settings.mode, replaces: "", trouble });
    void catchUp();
  };
  void seeThrough(stream, keep).then(() => {
    if (!hasHeard && !isListening && !trouble)
      setStatus("speak-status", t("No speech was heard. Please try again."), true);
  });
}

/**
 * @param {string} folder the person's home
 * @param {(said: Said) => void} listener
 */
export function setUp(folder, listener) {
  onSaid = listener;
  if (shelf) return;
  shelf = shelfOf(folder);
  void catchUp();
}

/** @param {string} folder */
const shelfOf = (folder) => `${folder}, spoken`;

/** @param {string} folder */
export async function forgetSpeech(folder) {
  for (const stream of finishing) {
    stream.close();
    stream.finished?.();
  }
  for (const kept of await allUnsaved(shelfOf(folder))) await dropUnsaved(kept);
}
