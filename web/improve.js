// Improve: consent, phrases, recordings, and the speaker's rights over all of it.
import { ask, closesDialog, showDialog } from "./dialogs.js";
import { asSentence, counted, element, find, make, setStatus, setText } from "./dom.js";
import { draftOf, dropDrafts, edit } from "./editor.js";
import { onPress } from "./presses.js";
import { deleteTake } from "./record.js";
import { call, keepToken, overview, request } from "./server.js";
import { forgetSentence } from "./speak.js";
import { TakeList } from "./take-list.js";
import { allUnsaved, dropUnsaved } from "./unsaved.js";

/** The take that Undo would bring back. */
let justDeleted = "";

/**
 * @param {string} text
 * @param {boolean} [isWarning]
 */
const tell = (text, isWarning) => setStatus("improve-status", text, isWarning);

const takeList = new TakeList("takes", "Your recordings", "Delete", async (take) => {
  const status = await deleteTake(take);
  if (!status) return;
  justDeleted = take.id;
  const { hasProfile } = await draw();
  element("takes-title").focus();
  const later = hasProfile ? " meant forgets it the next time that it learns." : "";
  setStatus("takes-status", status + later);
});

/** @param {string} id */
async function bringBack(id) {
  await call("restore-take", { id });
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", "It is among your recordings again.");
}

const binList = new TakeList("deleted", "The bin", "Bring back", (take) => bringBack(take.id));

async function draw() {
  const home = await overview();
  const { takes, deleted, skipped, damagedFiles } = home;
  const count = counted(home.phrases.split("\n").filter(Boolean).length, "phrase");
  element("consent").ariaChecked = String(home.keepsSentences === true);
  setText("phrase-count", `${count}. meant leans to these at once, and asks you to record them.`);
  element("phrase-draft").hidden = !draftOf("phrases");
  element("skipped").hidden = skipped.length === 0;
  setText("skipped-count", `You have skipped ${counted(skipped.length, "sentence")}.`);
  setText("folder", home.folder);
  element("damaged").hidden = damagedFiles.length === 0;
  setText("damaged-files", damagedFiles.join(", "));
  element("show-report").hidden = !home.hasProfile;
  takeList.show(takes);
  binList.show(deleted);
  element("bin").hidden = deleted.length === 0;
  element("takes-undo").hidden = !deleted.some(({ id }) => id === justDeleted);
  setText("takes-status", "");
  return home;
}

onPress("takes-undo", () => bringBack(justDeleted));

onPress("empty-bin", async () => {
  const text = `${counted(binList.takes.length, "recording")} will go. This cannot be undone.`;
  if (!(await ask({ title: "Empty the bin?", text, yes: "Yes, empty it", no: "No, keep them" })))
    return;
  await call("empty-bin", {});
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", "The bin is empty.");
});

onPress("unskip", async () => {
  await call("unskip", {});
  await draw();
  element("improve-title").focus();
  tell("Record will offer those sentences again.");
});

onPress("consent", async () => {
  await call("consent", { agrees: String(element("consent").ariaChecked !== "true") });
  await draw();
});

/**
 * @param {string} phrases
 * @param {string} before
 */
async function savePhrases(phrases, before) {
  tell("Saving…");
  /** @type {{notes: string[]}} */
  const { notes } = await call("phrases", { phrases, before }).finally(() => tell(""));
  tell(["Saved.", ...notes.map(asSentence)].join(" "));
}

onPress("edit-phrases", async () => {
  const job = { title: "Your phrases and names, one on each line", name: "phrases", rows: 8 };
  const { phrases } = await overview();
  try {
    await edit({ ...job, text: phrases && `${phrases}\n` }, savePhrases);
  } finally {
    element("phrase-draft").hidden = !draftOf(job.name);
  }
  await draw();
});

const report = find("report-page", HTMLIFrameElement);
/** @param {number} direction */
const scrollReport = (direction) =>
  report.contentWindow?.scrollBy(0, 0.8 * direction * report.clientHeight);

onPress("show-report", async () => {
  report.srcdoc = await (await request("report")).body.text();
  await showDialog("report", () => element("report-close"));
  report.srcdoc = "";
});
onPress("report-down", () => scrollReport(1));
onPress("report-up", () => scrollReport(-1));
closesDialog("report-close");

onPress("export", async () => {
  const { body, headers } = await request("export");
  const href = URL.createObjectURL(body);
  make("a", { href, download: "meant.zip" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const leftOut = Number(headers.get("Meant-Left-Out"));
  if (leftOut === 0) return tell("Everything is in meant.zip, among your downloads.");
  const lack = `It lacks ${counted(leftOut, "file")}; its left-out.txt says which, and why.`;
  tell(`meant.zip is among your downloads. ${lack}`, true);
});

onPress("erase", async () => {
  const { hasGivenProfile, folder } = await overview();
  const stays = hasGivenProfile ? " The profile that meant was started with stays." : "";
  const question = {
    title: "Delete everything?",
    text: `All your recordings and phrases will go, with the bin and all that meant has learnt from them. This cannot be undone.${stays}`,
    yes: "Yes, delete everything",
    no: "No, keep it",
  };
  if (!(await ask(question))) return;
  for (const recording of await allUnsaved(folder)) await dropUnsaved(recording);
  dropDrafts();
  forgetSentence();
  const { token } = await call("delete-everything", {});
  if (token) keepToken(token);
  const { takes } = await draw();
  const told = takes.length
    ? `All has been deleted but ${counted(takes.length, "recording")}, only listed or linked here.`
    : "Everything has been deleted.";
  tell(token ? `${told} The token is new, so other devices must be given it again.` : told);
});

export async function showImprove() {
  takeList.first = binList.first = 0;
  tell("");
  await draw();
}
