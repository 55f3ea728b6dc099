// Starts the page, and moves between its views.
import { attempt, element, find, onPress } from "./dom.js";
import { showImprove } from "./improve.js";
import { showLearn } from "./learn.js";
import * as microphone from "./microphone.js";
import { showRecord } from "./record.js";
import { setUpScanning } from "./scanning.js";
import { Locked, keepToken, overview } from "./server.js";
import { showSpeak } from "./speak.js";

/** @type {Record<string, () => Promise<void>>} */
const VIEWS = { record: showRecord, learn: showLearn, speak: showSpeak, improve: showImprove };

/** @param {string} name */
function reveal(name) {
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== name;
  for (const view of Object.keys(VIEWS))
    element(`go-${view}`).ariaCurrent = view === name ? "page" : null;
  document.title = `${element(`${name}-title`).textContent} – meant`;
}

/** @param {string} name */
async function goTo(name) {
  if (microphone.isRecording()) throw new Error("press Stop first, so that nothing is lost");
  microphone.release();
  reveal(name);
  element(`${name}-title`).focus();
  await VIEWS[name]?.();
}

/** The focus is left alone, so that a switch's first press can start the scanning. */
async function begin() {
  const name = (await overview()).hasProfile ? "speak" : "record";
  reveal(name);
  await VIEWS[name]?.();
}

async function open() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    keepToken(token);
    history.replaceState(null, "", location.pathname);
  }
  await begin().catch((error) => {
    if (!(error instanceof Locked)) throw error;
    reveal("token");
  });
}

for (const name of Object.keys(VIEWS)) onPress(`go-${name}`, () => goTo(name));
onPress("learn-speak", () => goTo("speak"));
onPress("token-go", () => {
  keepToken(find("token-text", HTMLInputElement).value.trim());
  return begin();
});
element("token-text").addEventListener("keydown", (event) => {
  if (event.key === "Enter") element("token-go").click();
});
addEventListener("hashchange", () => attempt(open));
setUpScanning();
void attempt(open);
