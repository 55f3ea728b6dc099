// Playing recordings, and saying text aloud.
import { request } from "./server.js";

const player = new Audio();

/** Counts the calls of hush, so that a voice that comes too late stays silent. */
let hushes = 0;

export function hush() {
  hushes += 1;
  player.pause();
  window.speechSynthesis?.cancel();
}

/** @param {Blob} sound */
export async function play(sound) {
  hush();
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(sound);
  await player.play().catch((error) => {
    // It was hushed; or the page has not been touched yet, and may make no sound.
    if (!["AbortError", "NotAllowedError"].includes(error.name)) throw error;
  });
}

/** @param {string} id */
export const playTake = async (id) => play((await request("play-take", { id })).body);

/** @param {string} text */
export async function sayAloud(text) {
  // A voice that is not local would send the text to its maker.
  const voices = (window.speechSynthesis?.getVoices() ?? []).filter(
    (voice) => voice.localService && voice.lang.startsWith("en"),
  );
  const voice = voices.find((each) => each.default) ?? voices[0];
  hush();
  if (!voice) {
    const asked = hushes;
    const { body } = await request("say", { text });
    return asked === hushes ? play(body) : undefined;
  }
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice }));
}

// Browsers list their voices only after they have first been asked.
window.speechSynthesis?.getVoices();
