// Starts the page, moves between its views, and brings it back when the server has been away.
import { attempt, element, find, setText } from "./dom.js";
import { showImprove } from "./improve.js";
import { Keys } from "./keys.js";
import { t } from "./language.js";
import { describeDeafness, showLearn } from "./learn.js";
import * as microphone from "./microphone.js";
import { findPerson, showPeople } from "./people.js";
import { inTurn, onPress } from "./presses.js";
import { showRecord } from "./record.js";
import { setUpScanning } from "./scanning.js";
import { keepToken, overview, troubles } from "./server.js";
import { leaveSpeak, showSpeak } from "./speak.js";
import { allUnsaved } from "./unsaved.js";

const RETRY_MS = 2000;
/** @type {Record<string, () => Promise<void>>} */
const VIEWS = {
  record: showRecord,
  learn: showLearn,
  speak: showSpeak,
  improve: showImprove,
  people: showPeople,
};

let shown = "";
let retry = 0;

/** @param {string} name */
function reveal(name) {
  microphone.cancelStart();
  shown = name;
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== name;
  for (const view of Object.keys(VIEWS))
    element(`go-${view}`).ariaCurrent = view === name ? "page" : null;
  document.title = `${element(`${name}-title`).textContent} – meant`;
}

/** Nobody waits for this, so a slow view holds up no other. */
function fill() {
  const show = VIEWS[shown];
  if (show) void inTurn(element(shown), show);
}

/** @param {string} name */
async function goTo(name) {
  if (shown === "speak" && name !== shown) await leaveSpeak();
  if (name === shown && microphone.isRecording()) return;
  if (microphone.isRecording()) throw new Error(t("press Stop first, so that nothing is lost"));
  reveal(name);
  element(`${name}-title`).focus();
  fill();
}

/** @param {import("./server.js").Overview} home */
async function firstView(home) {
  if ((await allUnsaved(home.folder)).length > 0) return "record";
  if (!home.hasProfile && !home.profileFault) return "record";
  return describeDeafness(home) ? "learn" : "speak";
}

/** The focus is left alone, so that a switch's first press can start the scanning. */
async function begin() {
  const first = (await findPerson()) ? await firstView(await overview()) : "people";
  setText("problem", "");
  if (!(shown in VIEWS) || (first === "people" && !microphone.isRecording())) reveal(first);
  fill();
}

function open() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    keepToken(token);
    history.replaceState(null, "", location.pathname);
  }
  return attempt(begin);
}

troubles.addEventListener("silent", () => {
  clearTimeout(retry);
  // The problem is on the screen already, and a failure comes back here.
  retry = setTimeout(() => begin().catch(() => {}), RETRY_MS);
});
troubles.addEventListener("nobody", () => {
  if (!microphone.isRecording()) void goTo("people");
});
troubles.addEventListener("locked", () => {
  if (!microphone.isRecording()) reveal("token");
});

for (const name of Object.keys(VIEWS)) onPress(`go-${name}`, () => goTo(name));
onPress("learn-speak", () => goTo("speak"));
onPress("speak-mend", () => goTo("learn"));

const tokenField = find("token-text", HTMLInputElement);
const tokenKeys = new Keys(element("token-keys"), tokenField);
onPress("token-go", async () => {
  // Nothing else can be sent in a header, or be in a token.
  if (!/^[!-~]*$/.test(tokenField.value.trim()))
    throw new Error(t("that token is not the right one"));
  keepToken(tokenField.value.trim());
  await begin();
  tokenField.value = "";
  tokenKeys.drawCaret();
});
tokenField.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.repeat) element("token-go").click();
});

addEventListener("hashchange", open);
setUpScanning();
void open();
