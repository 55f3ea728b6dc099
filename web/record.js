// Record: one prompt at a time.
import { ask, counted, element, onPress, setStatus, setText } from "./dom.js";
import * as microphone from "./microphone.js";
import { call, overview } from "./server.js";
import { hush, playTake } from "./sound.js";

const ENOUGH_TO_START = 40;
/** @type {Record<string, string>} */
const FLAWS = {
  silent: "Nothing was heard, so nothing was saved. Check the microphone, and try again.",
  clipped:
    "Saved, but it was too loud. Move the microphone a little away, and record it again if you can.",
  "cut off":
    "Saved, but the start or the end seems cut off. Record it again if you can, with a moment of quiet at each end.",
};

const toggle = element("record-toggle");
let prompt = "";
/** @type {import("./server.js").Take | undefined} */
let last;
/** The take that the next one takes the place of. It stays until then. */
let replaces = "";
/** @type {Blob | null} a recording that the server has not got yet */
let unsaved = null;

function draw() {
  const isBusy = microphone.isRecording();
  setText("prompt", prompt);
  setText(
    "record-toggle",
    isBusy ? "Stop" : unsaved ? "Save again" : replaces ? "Record again" : "Start recording",
  );
  setText("record-skip", replaces ? "Keep it and go on" : "Skip");
  setText("last-text", last?.text ?? "");
  element("record-skip").hidden = isBusy;
  element("last").hidden = isBusy || !last;
}

async function count() {
  const { takes } = await overview();
  last = takes.find((take) => take.id === replaces) ?? takes.at(-1);
  const advice =
    takes.length < ENOUGH_TO_START
      ? `About ${ENOUGH_TO_START} make a good start.`
      : "That is enough to go to Learn, and more will help.";
  setText(
    "record-count",
    `${counted(takes.length, "recording")} saved. ${advice} You can stop at any time, and go on another day.`,
  );
}

async function goOn(skip = "") {
  prompt = (await call("prompt", { skip })).prompt;
  replaces = "";
  unsaved = null;
  await count();
  draw();
}

/** @param {Blob} file */
async function save(file) {
  unsaved = file;
  draw();
  setStatus("record-status", "Saving…");
  const { id, flaw } = await call("add-take", { file, text: prompt, replaces }).catch((error) => {
    setStatus("record-status", "It is not saved yet.", true);
    throw error;
  });
  unsaved = null;
  replaces = id || replaces;
  await (flaw ? count() : goOn());
  draw();
  setStatus("record-status", FLAWS[flaw] ?? "Saved. Here is the next.", flaw !== "");
}

onPress(toggle, async () => {
  if (microphone.isRecording()) return save(await microphone.stop(toggle));
  if (unsaved) return save(unsaved);
  hush();
  await microphone.start(toggle, element("record-level"));
  setStatus("record-status", "Recording. Press Stop when you have finished.");
  draw();
});

onPress("record-skip", async () => {
  await goOn(replaces ? "" : prompt);
  setStatus("record-status", "");
  toggle.focus();
});

onPress("last-listen", () => last && playTake(last.id));

onPress("last-again", () => {
  if (!last) return;
  ({ id: replaces, text: prompt } = last);
  unsaved = null;
  draw();
  setStatus("record-status", "The earlier recording stays until you have made the new one.");
  toggle.focus();
});

/**
 * Returns whether it was deleted.
 * @param {import("./server.js").Take} take
 */
export async function deleteTake({ id, text }) {
  const isSure = await ask({
    title: "Delete this recording?",
    text,
    yes: "Delete it",
    no: "Keep it",
  });
  if (isSure) await call("delete-take", { id });
  return isSure;
}

onPress("last-delete", async () => {
  if (!last || !(await deleteTake(last))) return;
  await goOn();
  setStatus("record-status", "Deleted.");
  toggle.focus();
});

export async function showRecord() {
  if (unsaved) return;
  setStatus("record-status", "");
  await goOn();
}
