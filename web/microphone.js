// One recording at a time, between two presses. The microphone is open only then, and each
// recording opens it anew. Recording and speaking share it, so that they sound alike.
import { guardLeaving, setStatus } from "./dom.js";
import { t } from "./language.js";
import { asWav } from "./wav.js";

/** People end a little after their press lands. */
const MARGIN_MS = 300;
const LONGEST_START_MS = 10_000;
/** What fits in an upload at any rate: four minutes at 48 kHz. See serve/uploads.h. */
export const MOST_SAMPLES = 12_500_000;

const TROUBLES = {
  full: t("The recording stopped, since it can be no longer. All up to there was taken."),
  lost: t("The microphone was unplugged or turned off, so the recording stopped."),
  paused: t(
    "The microphone was paused or muted, as when a device locks, so the recording stopped.",
  ),
};

/** @param {unknown} error */
function explain(error) {
  const name = error instanceof DOMException ? error.name : "";
  if (name === "NotAllowedError")
    return t("the microphone is blocked. Allow it for this page, beside the browser's address");
  return name === "NotFoundError"
    ? t("no microphone is plugged in")
    : t("the microphone would not start. Is another program using it?");
}

/** @param {number} ms */
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @typedef {(block: Float32Array, rate: number) => void} Sink */

class Recording {
  // Made first, since Safari starts a context only during a press.
  context = new AudioContext();
  /** @type {MediaStreamTrack[]} */
  tracks = [];
  /** @type {Float32Array[]} */
  blocks = [];
  room = MOST_SAMPLES;
  peak = 0;
  /** Why it ended by itself. */
  trouble = "";
  hasBegun = false;
  isClosed = false;
  /** Ends the wait for the first sound. */
  wake = () => {};

  /**
   * @param {HTMLElement} button ends it
   * @param {HTMLElement} bar shows its level
   * @param {Sink} [sink] gets the sound as it comes, and then none is kept
   */
  constructor(button, bar, sink) {
    this.sink = sink;
    this.button = button;
    this.bar = bar;
  }

  /** Ends when sound is coming in, or when it has been closed. */
  open() {
    return new Promise((resolve, reject) => {
      this.wake = () => resolve(null);
      this.connect()
        .then(() => pause(LONGEST_START_MS))
        .then(() => reject(new Error(explain(null))), reject);
    });
  }

  async connect() {
    // Each of these is made for typical voices, and would take parts of this one for noise.
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
      throw new Error(explain(error));
    });
    this.tracks = stream.getTracks();
    if (this.isClosed) return this.close();
    await this.context.audioWorklet.addModule("capture.js").catch(() => {
      throw new Error(t("meant is not answering, so nothing could be saved. Start it again"));
    });
    const capture = new AudioWorkletNode(this.context, "capture", {
      channelCount: 1,
      channelCountMode: "explicit",
    });
    capture.port.onmessage = (event) => this.receive(event.data);
    this.context.createMediaStreamSource(stream).connect(capture).connect(this.context.destination);
    this.context.onstatechange = () => this.check();
    for (const track of this.tracks) track.onended = track.onmute = () => this.check();
    void this.context.resume();
  }

  /** @param {Float32Array} block */
  receive(block) {
    if (this.trouble || this.isClosed) return;
    if (this.sink) {
      this.sink(block, this.context.sampleRate);
    } else {
      this.blocks.push(block.subarray(0, this.room));
      this.room = Math.max(this.room - block.length, 0);
    }
    for (const sample of block) this.peak = Math.max(this.peak, Math.abs(sample));
    this.wake();
    if (this.room === 0) this.check();
  }

  /** Presses Stop if no more can be recorded. */
  check() {
    if (!this.hasBegun || this.isClosed) return;
    if (this.room === 0) this.trouble ||= TROUBLES.full;
    if (this.tracks.some((track) => track.readyState === "ended")) this.trouble ||= TROUBLES.lost;
    if (this.context.state !== "running" || this.tracks.some((track) => track.muted))
      this.trouble ||= TROUBLES.paused;
    if (this.trouble) this.button.click();
  }

  /** For each frame on the screen. Not every fault has an event, so it checks too. */
  watch() {
    if (this.isClosed) return;
    const rangeDb = 60;
    this.bar.style.width = `${Math.max(0, 100 + (2000 * Math.log10(this.peak + 1e-9)) / rangeDb)}%`;
    this.bar.classList.toggle("clipping", this.peak > 0.98);
    this.peak *= 0.85;
    this.check();
    requestAnimationFrame(() => this.watch());
  }

  close() {
    for (const track of this.tracks) track.stop();
    if (!this.isClosed && this.context.state !== "closed") void this.context.close();
    this.isClosed = true;
    this.wake();
  }
}

/** @type {Recording | null} */
let current = null;

export const isRecording = () => current?.hasBegun === true;

guardLeaving(() => isRecording() && !current?.sink);

/** Gives up a start that is still waiting, as it is while the browser asks for the microphone. */
export function cancelStart() {
  if (!isRecording()) current?.close();
}

/**
 * Returns false if it was cancelled. If the recording cannot go on, the button is pressed.
 * @param {HTMLElement} button ends the recording; with no sink, scanning waits on it until then
 * @param {HTMLElement} level
 * @param {string} status the id of the line that tells of the wait
 * @param {Sink} [sink]
 */
export async function start(button, level, status, sink) {
  if (!navigator.mediaDevices)
    throw new Error(t("browsers allow a microphone only over HTTPS, so use meant's https address"));
  const recording = new Recording(
    button,
    /** @type {HTMLElement} */ (level.firstElementChild),
    sink,
  );
  current = recording;
  setStatus(status, t("Waiting for the microphone. If the browser asks, allow it."));
  try {
    await recording.open();
  } catch (error) {
    recording.close();
    throw error;
  } finally {
    setStatus(status, "");
  }
  if (recording.isClosed) return false;
  recording.hasBegun = true;
  button.toggleAttribute("data-hold", !sink);
  recording.watch();
  return true;
}

/** Returns all that was recorded; and if it had ended by itself, a sentence that says why. */
export async function stop() {
  const recording = current;
  if (!recording) throw new Error(t("nothing is being recorded"));
  const { trouble } = recording;
  if (!trouble) await pause(MARGIN_MS);
  recording.close();
  recording.button.toggleAttribute("data-hold", false);
  recording.bar.style.width = "0";
  current = null;
  return { file: asWav(recording.blocks, recording.context.sampleRate), trouble };
}
