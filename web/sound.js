// Playing recordings, and saying text aloud.
import { request } from "./server.js";

const player = new Audio();

export function hush() {
  player.pause();
  window.speechSynthesis?.cancel();
}

/** @param {Blob} sound */
export async function play(sound) {
  hush();
  URL.revokeObjectURL(player.src);
  player.src = URL.createObjectURL(sound);
  await player.play();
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
  if (!voice) return play((await request("say", { text })).body);
  hush();
  speechSynthesis.speak(Object.assign(new SpeechSynthesisUtterance(text), { voice }));
}

// Browsers list their voices only after they have first been asked.
window.speechSynthesis?.getVoices();
