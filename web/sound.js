// Playing recordings, and saying text aloud in the voice that the speaker has chosen.
import { spokenLanguage, t } from "./language.js";
import { request } from "./server.js";

/**
 * @typedef {object} Voice
 * @property {string} id
 * @property {string} label
 * @property {string} [onServer] its name there
 * @property {SpeechSynthesisVoice} [onDevice]
 */

/** @type {Record<string, string>} */
const SERVER_LABELS = {
  slt: t("A woman, American"),
  rms: t("A man, American"),
  awb: t("A man, Scottish"),
  espeak: t("A synthetic voice"),
};
/** How long a voice is still in the room, and in the microphone's buffers. */
const ECHO_MS = 400;
const LONGEST_START_MS = 8000;

const player = new Audio();
let choices = { voice: "", voiceRate: 1, serverVoices: /** @type {string[]} */ ([]) };
/** Ends what is being said, so that a voice that comes too late stays silent. */
let speaking = new AbortController();
let voicesSounding = 0;

/** Whether the microphone may be hearing our own voice. */
export const isSounding = () => voicesSounding > 0;

/** @param {typeof choices} chosen */
export function useVoice(chosen) {
  choices = chosen;
}

/** @returns {Voice[]} the default first */
export function allVoices() {
  // A voice that is not local would send the text to its maker.
  const own = (window.speechSynthesis?.getVoices() ?? [])
    .filter((voice) => voice.localService && voice.lang.split(/[-_]/u)[0] === spokenLanguage)
    .sort((a, b) => Number(b.default) - Number(a.default));
  return [
    ...own.map((onDevice) => ({ id: `device ${onDevice.name}`, label: onDevice.name, onDevice })),
    ...choices.serverVoices.map((onServer) => ({
      id: `server ${onServer}`,
      label: SERVER_LABELS[onServer] ?? onServer,
      onServer,
    })),
  ];
}

export const chosenVoice = () =>
  allVoices().find(({ id }) => !choices.voice || id === choices.voice);

export function hush() {
  speaking.abort();
  player.pause();
  window.speechSynthesis?.cancel();
}

/**
 * @param {Blob} sound
 * @param {number} rate
 */
function startPlaying(sound, rate) {
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(sound);
  player.playbackRate = rate;
  return player.play();
}

/**
 * It was hushed; or the page has not been touched yet, and may make no sound.
 * @param {Error} error
 */
export function unlessSilenced(error) {
  if (!["AbortError", "NotAllowedError"].includes(error.name)) throw error;
}

/** @param {Blob} sound */
export async function play(sound) {
  hush();
  await startPlaying(sound, 1).catch(unlessSilenced);
}

/** @param {string} id */
export const playTake = async (id) => play((await request("play-take", { id })).body);

/**
 * @param {string} text
 * @param {SpeechSynthesisVoice} voice
 * @param {() => void} onStart
 */
const sayOnDevice = (text, voice, onStart) =>
  new Promise((resolve, reject) => {
    const utterance = new SpeechSynthesisUtterance(text);
    Object.assign(utterance, { voice, rate: choices.voiceRate, onstart: onStart, onend: resolve });
    utterance.onerror = ({ error }) =>
      reject(new DOMException(error, error === "not-allowed" ? "NotAllowedError" : "Error"));
    speechSynthesis.speak(utterance);
  });

/**
 * @param {Blob} sound
 * @param {() => void} onStart
 */
const playToEnd = (sound, onStart) =>
  new Promise((resolve, reject) => {
    player.onended = resolve;
    player.onerror = () => reject(new Error(t("the sound could not be played")));
    startPlaying(sound, choices.voiceRate).then(onStart, reject);
  });

/**
 * Ends when it has been said, with true; or when it is hushed. Throws if the voice fails.
 * @param {string} text
 * @returns {Promise<boolean>}
 */
export async function sayAloud(text) {
  hush();
  const voice = chosenVoice();
  if (!voice) throw new Error(t("your voice is not on this device. Choose another, under Options"));
  const { signal } = (speaking = new AbortController());
  let timer = 0;
  let isCounted = false;
  const cutShort = new Promise((resolve, reject) => {
    signal.onabort = resolve;
    timer = setTimeout(() => reject(new Error(t("it did not start"))), LONGEST_START_MS);
  });
  const say = async () => {
    const fields = { text, voice: voice.onServer ?? "" };
    const sound = voice.onDevice ? null : (await request("say", fields, signal)).body;
    if (signal.aborted) return;
    isCounted = true;
    voicesSounding += 1;
    const onStart = () => clearTimeout(timer);
    if (voice.onDevice) await sayOnDevice(text, voice.onDevice, onStart);
    if (sound) await playToEnd(sound, onStart);
  };
  try {
    await Promise.race([say(), cutShort]);
    return !signal.aborted;
  } catch (error) {
    if (signal.aborted) return false;
    hush();
    const { name, message } = /** @type {Error} */ (error);
    throw new DOMException(
      t("the voice failed, so nothing was said: {cause}", { cause: message }),
      name,
    );
  } finally {
    clearTimeout(timer);
    if (isCounted) setTimeout(() => (voicesSounding -= 1), ECHO_MS);
  }
}

// Browsers list their voices only after they have first been asked.
window.speechSynthesis?.getVoices();
