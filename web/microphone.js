// One recording at a time, between two presses. Recording and speaking share it, so that they sound
// alike.

/** People start a little before their press lands, and end a little after. */
const MARGIN_SECONDS = 0.3;
/** What fits in an upload: over four minutes. It stops there, and loses nothing. */
const MOST_SAMPLES = 12_500_000;

/** @type {{context: AudioContext, stream: MediaStream} | null} */
let device = null;
/** @type {Float32Array[]} */
let blocks = [];
let length = 0;
let peak = 0;
/** @type {(() => void) | null} set while recording */
let onFull = null;
/** @type {HTMLElement | null} */
let meter = null;

/** @param {Float32Array} block */
function receive(block) {
  blocks.push(block);
  length += block.length;
  for (const sample of block) peak = Math.max(peak, Math.abs(sample));
  if (onFull) {
    if (length >= MOST_SAMPLES) onFull();
    return;
  }
  while (length > MARGIN_SECONDS * (device?.context.sampleRate ?? 0) && blocks.length > 0) {
    length -= blocks.shift()?.length ?? 0;
  }
}

function drawLevel() {
  const bar = meter?.firstElementChild;
  if (bar instanceof HTMLElement) {
    const rangeDb = 60;
    bar.style.width = device
      ? `${Math.max(0, 100 + (2000 * Math.log10(peak + 1e-9)) / rangeDb)}%`
      : "0";
    bar.classList.toggle("clipping", peak > 0.98);
  }
  peak *= 0.85;
  if (device) requestAnimationFrame(drawLevel);
}

/** @param {unknown} error */
function explain(error) {
  const name = error instanceof DOMException ? error.name : "";
  if (name === "NotAllowedError")
    return "the microphone is blocked. Allow it for this page, beside the browser's address";
  return name === "NotFoundError"
    ? "no microphone is plugged in"
    : "the microphone would not start. Is another program using it?";
}

async function open() {
  if (!navigator.mediaDevices) {
    throw new Error(
      "browsers allow a microphone only over HTTPS, so start meant with --certificate",
    );
  }
  // Each of these is made for typical voices, and would take parts of this one for noise.
  const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
    throw new Error(explain(error));
  });
  const context = new AudioContext();
  await context.audioWorklet.addModule("capture.js");
  const capture = new AudioWorkletNode(context, "capture", {
    channelCount: 1,
    channelCountMode: "explicit",
  });
  context.createMediaStreamSource(stream).connect(capture).connect(context.destination);
  await context.resume();
  device = { context, stream };
  capture.port.onmessage = (event) => receive(event.data);
  drawLevel();
}

/** Turns the microphone off, and drops any recording. */
export function release() {
  for (const track of device?.stream.getTracks() ?? []) track.stop();
  void device?.context.close();
  device = onFull = null;
  blocks = [];
  length = peak = 0;
}

/** @param {number} rate */
function asWav(rate) {
  const wav = new DataView(new ArrayBuffer(44 + 2 * length));
  const header = "RIFF....WAVEfmt " + ".".repeat(20) + "data";
  for (let at = 0; at < header.length; at++) wav.setUint8(at, header.charCodeAt(at));
  const pcmInOneChannel = 0x10001;
  const twoBytesOf16Bits = 0x100002;
  [16, pcmInOneChannel, rate, 2 * rate, twoBytesOf16Bits].forEach((field, n) =>
    wav.setUint32(16 + 4 * n, field, true),
  );
  wav.setUint32(4, wav.byteLength - 8, true);
  wav.setUint32(40, 2 * length, true);
  let at = 42;
  for (const block of blocks) {
    for (const sample of block)
      wav.setInt16((at += 2), Math.round(32767 * Math.max(-1, Math.min(1, sample))), true);
  }
  return new Blob([wav], { type: "audio/wav" });
}

export const isRecording = () => onFull !== null;

/**
 * @param {HTMLElement} button ends the recording; scanning waits on it until then
 * @param {HTMLElement} level
 */
export async function start(button, level) {
  meter = level;
  if (device?.stream.active !== true) {
    release();
    await open();
  }
  onFull = () => button.click();
  button.toggleAttribute("data-hold", true);
}

/** @param {HTMLElement} button */
export async function stop(button) {
  await new Promise((resolve) => setTimeout(resolve, 1000 * MARGIN_SECONDS));
  const wav = asWav(device?.context.sampleRate ?? 16000);
  onFull = null;
  button.toggleAttribute("data-hold", false);
  return wav;
}
