// Improve: consent, phrases, recordings, and the speaker's rights over all of it.
import {
  asSentence,
  ask,
  closesDialog,
  counted,
  element,
  find,
  make,
  onPress,
  setStatus,
  setText,
  showDialog,
} from "./dom.js";
import { edit } from "./editor.js";
import { deleteTake } from "./record.js";
import { call, overview, request } from "./server.js";
import { playTake } from "./sound.js";
import { forgetSentence } from "./speak.js";

const TAKES_ON_A_PAGE = 8;
let firstShown = 0;
/** @type {string | null} phrases that could not be saved, so that nobody types them twice */
let draft = null;

/** @param {string} text */
function tell(text) {
  setStatus("improve-status", text);
  element("improve-status").scrollIntoView({ block: "nearest" });
}

/** @param {import("./server.js").Take} take */
function rowOf(take) {
  /** @param {string} label */
  const button = (label) => make("button", { "aria-label": `${label}: ${take.text}` }, label);
  const listen = onPress(button("Listen"), () => playTake(take.id));
  const remove = onPress(button("Delete"), async () => {
    if (!(await deleteTake(take))) return;
    await turnTo(firstShown);
    setStatus("improve-status", "Deleted. meant forgets it the next time that it learns.");
  });
  const group = { class: "item", role: "group", "aria-label": take.text, "data-group": "" };
  return make(
    "li",
    {},
    make("div", group, make("p", {}, take.text), make("div", { class: "row" }, listen, remove)),
  );
}

async function draw() {
  const { takes, phrases, keepsSentences, hasProfile, folder } = await overview();
  const count = phrases.split("\n").filter(Boolean).length;
  element("consent").setAttribute("aria-checked", String(keepsSentences === true));
  setText(
    "phrase-count",
    `${counted(count, "phrase")}. meant leans to these at once, and asks you to record them.`,
  );
  setText("folder", folder);
  element("show-report").hidden = !hasProfile;
  if (firstShown >= takes.length) firstShown = Math.max(0, firstShown - TAKES_ON_A_PAGE);
  setText("takes-title", `Your recordings (${takes.length})`);
  element("takes").replaceChildren(
    ...takes
      .reverse()
      .slice(firstShown, firstShown + TAKES_ON_A_PAGE)
      .map(rowOf),
  );
  element("takes-newer").hidden = firstShown === 0;
  element("takes-older").hidden = firstShown + TAKES_ON_A_PAGE >= takes.length;
}

/** @param {number} first */
async function turnTo(first) {
  firstShown = first;
  await draw();
  element("takes-title").focus();
}

onPress("takes-newer", () => turnTo(firstShown - TAKES_ON_A_PAGE));
onPress("takes-older", () => turnTo(firstShown + TAKES_ON_A_PAGE));

onPress("consent", async () => {
  await call("consent", {
    agrees: String(element("consent").getAttribute("aria-checked") !== "true"),
  });
  await draw();
});

onPress("edit-phrases", async () => {
  draft = await edit(
    "Your phrases and names, one on each line",
    draft ?? (await overview()).phrases,
    8,
  );
  if (draft === null) return;
  tell("Saving…");
  /** @type {{notes: string[]}} */
  const { notes } = await call("phrases", { phrases: draft }).finally(() => tell(""));
  draft = null;
  await draw();
  tell(["Saved.", ...notes.map(asSentence)].join(" "));
});

const report = find("report-page", HTMLIFrameElement);
/** @param {number} direction */
const scrollReport = (direction) =>
  report.contentWindow?.scrollBy(0, 0.8 * direction * report.clientHeight);

onPress("show-report", async () => {
  report.srcdoc = await (await request("report")).text();
  await showDialog("report", element("report-close"));
  report.srcdoc = "";
});
onPress("report-down", () => scrollReport(1));
onPress("report-up", () => scrollReport(-1));
closesDialog("report-close");

onPress("export", async () => {
  const href = URL.createObjectURL(await (await request("export")).blob());
  make("a", { href, download: "meant.zip" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  tell("Everything is in meant.zip, among your downloads.");
});

onPress("erase", async () => {
  const stays = (await overview()).hasGivenProfile
    ? " The profile that meant was started with stays."
    : "";
  const text = `All your recordings and phrases will go, with all that meant has learnt from them. This cannot be undone.${stays}`;
  if (
    !(await ask({
      title: "Delete everything?",
      text,
      yes: "Yes, delete everything",
      no: "No, keep it",
    }))
  )
    return;
  await call("delete-everything", {});
  forgetSentence();
  await showImprove();
  tell("Everything has been deleted.");
});

export async function showImprove() {
  firstShown = 0;
  setStatus("improve-status", "");
  await draw();
}
