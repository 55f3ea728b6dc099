// Improve: consent, phrases, recordings, and the speaker's rights over all of it.
import { ask } from "./dialogs.js";
import { asSentence, element, make, setStatus, setText } from "./dom.js";
import { draftOf, dropDrafts, edit } from "./editor.js";
import { fromServer, t } from "./language.js";
import { become, findPerson, myName } from "./people.js";
import { onFiles, onPress, onSwitch } from "./presses.js";
import { askToDelete, deleteTake } from "./record.js";
import { showReport } from "./report.js";
import { call, keepToken, overview, personId, request } from "./server.js";
import { playTake } from "./sound.js";
import { forgetConversation } from "./speak.js";
import { TakeList } from "./take-list.js";
import { allUnsaved, dropUnsaved } from "./unsaved.js";

/** The take that Undo would bring back. */
let justDeleted = "";

/**
 * @param {string} text
 * @param {boolean} [isWarning]
 */
const tell = (text, isWarning) => setStatus("improve-status", text, isWarning);

/** @typedef {import("./server.js").Take} Take */

/** @param {Take} take */
async function typeWords({ id, text }) {
  const job = {
    title: t("The words that are said"),
    name: `words of ${id}`,
    text,
    rows: 3,
    listen: () => playTake(id),
  };
  await edit(job, async (typed) => {
    const { leftOut } = await call("type-words", { id, text: typed });
    await draw();
    element("takes-title").focus();
    setStatus(
      "takes-status",
      leftOut
        ? t("Saved, but meant will not learn from it: it {cause}.", { cause: fromServer(leftOut) })
        : t("Saved."),
      Boolean(leftOut),
    );
  });
}

/** @param {Take} take */
async function bin(take) {
  const status = await deleteTake(take);
  if (!status) return;
  justDeleted = take.id;
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", status);
}

/** @param {Take} take */
async function discard({ id }) {
  const text = t("It has no words yet, and does not go to the bin. This cannot be undone.");
  if (!(await askToDelete(text))) return;
  await call("delete-untyped", { id });
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", t("Deleted."));
}

const takeList = new TakeList("takes", t("Your recordings"), {
  [t("Edit words")]: typeWords,
  [t("Delete")]: bin,
});
const untypedList = new TakeList("untyped", t("Waiting for their words"), {
  [t("Type words")]: typeWords,
  [t("Delete")]: discard,
});

/** @param {string} id */
async function bringBack(id) {
  await call("restore-take", { id });
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", t("It is among your recordings again."));
}

const binList = new TakeList("deleted", t("The bin"), {
  [t("Bring back")]: (take) => bringBack(take.id),
});

async function draw() {
  const home = await overview();
  const { takes, deleted, skipped, damagedFiles } = home;
  const count = t("{n} phrase.|{n} phrases.", {
    n: home.phrases.split("\n").filter(Boolean).length,
  });
  element("consent").ariaChecked = String(home.keepsSentences === true);
  setText(
    "phrase-count",
    `${count} ${t("meant leans to these at once, and asks you to record them.")}`,
  );
  element("phrase-draft").hidden = !draftOf("phrases");
  element("skipped").hidden = skipped.length === 0;
  setText(
    "skipped-count",
    t("You have skipped {n} sentence.|You have skipped {n} sentences.", { n: skipped.length }),
  );
  setText("folder", home.folder);
  element("damaged").hidden = damagedFiles.length === 0;
  setText("damaged-files", damagedFiles.join(", "));
  element("show-report").hidden = !home.hasReport;
  untypedList.show(home.untyped);
  element("waiting").hidden = home.untyped.length === 0;
  takeList.show(takes);
  binList.show(deleted);
  element("bin").hidden = deleted.length === 0;
  element("takes-undo").hidden = !deleted.some(({ id }) => id === justDeleted);
  setText("takes-status", "");
  return home;
}

onPress("takes-undo", () => bringBack(justDeleted));

onPress("empty-bin", async () => {
  const text = `${t("{n} recording will go.|{n} recordings will go.", { n: binList.takes.length })} ${t("This cannot be undone.")}`;
  if (
    !(await ask({
      title: t("Empty the bin?"),
      text,
      yes: t("Yes, empty it"),
      no: t("No, keep them"),
    }))
  )
    return;
  await call("empty-bin", {});
  await draw();
  element("takes-title").focus();
  setStatus("takes-status", t("The bin is empty."));
});

onPress("unskip", async () => {
  await call("unskip", {});
  await draw();
  element("improve-title").focus();
  tell(t("Record will offer those sentences again."));
});

onSwitch("consent", async (isOn) => {
  await call("consent", { agrees: String(isOn) });
  await draw();
});

/**
 * @param {string} phrases
 * @param {string} before
 */
async function savePhrases(phrases, before) {
  tell(t("Saving…"));
  /** @type {{notes: string[]}} */
  const { notes } = await call("phrases", { phrases, before }).finally(() => tell(""));
  tell([t("Saved."), ...notes.map(fromServer).map(asSentence)].join(" "));
}

onPress("edit-phrases", async () => {
  const job = { title: t("Your phrases and names, one on each line"), name: "phrases", rows: 8 };
  const { phrases } = await overview();
  try {
    await edit({ ...job, text: phrases && `${phrases}\n` }, savePhrases);
  } finally {
    element("phrase-draft").hidden = !draftOf(job.name);
  }
  await draw();
});

onPress("show-report", showReport);

onPress("show-key", async () => setText("key", (await call("key", {})).key));

onPress("add-files", () => element("add-files-input").click());

onFiles("add-files-input", async (files) => {
  /** @type {string[]} */
  const faults = [];
  for (const [n, file] of files.entries()) {
    tell(t("Adding {number} of {all}…", { number: n + 1, all: files.length }));
    await call("add-untyped", { file }).catch((error) =>
      faults.push(asSentence(`${file.name}: ${error.message.replace(/^file: /, "")}`)),
    );
  }
  await draw();
  const added = `${t("{n} recording added.|{n} recordings added.", { n: files.length - faults.length })} ${t("Type the words under “Waiting for their words”.")}`;
  tell([added, ...faults].join(" "), faults.length > 0);
});

onPress("export", async () => {
  const { body, headers } = await request("export");
  const href = URL.createObjectURL(body);
  make("a", { href, download: "meant.zip" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const leftOut = Number(headers.get("Meant-Left-Out"));
  if (leftOut === 0) return tell(t("Everything is in meant.zip, among your downloads."));
  const lack = t(
    "It lacks {n} file; its left-out.txt says which, and why.|It lacks {n} files; its left-out.txt says which, and why.",
    { n: leftOut },
  );
  tell(`${t("meant.zip is among your downloads.")} ${lack}`, true);
});

onPress("erase", async () => {
  const { hasGivenProfile, folder } = await overview();
  const stays = hasGivenProfile ? ` ${t("The profile that meant was started with stays.")}` : "";
  const hasCompany = (await call("people")).length > 1;
  const question = {
    title: hasCompany
      ? t("Delete everything of {name}’s?", { name: myName() })
      : t("Delete everything?"),
    text: `${t("All your recordings and phrases will go, with the bin and all that meant has learnt from them.")} ${t("This cannot be undone.")}${stays}`,
    yes: t("Yes, delete everything"),
    no: t("No, keep it"),
  };
  if (!(await ask(question))) return;
  for (const recording of await allUnsaved(folder)) await dropUnsaved(recording);
  dropDrafts();
  await forgetConversation(folder);
  const { token } = await call("delete-everything", {});
  if (token) keepToken(token);
  /** @type {{id: string}[]} */
  const people = await call("people");
  if (!people.some(({ id }) => id === personId())) return become("deleted");
  await findPerson();
  setText("key", "");
  const { takes } = await draw();
  const told = takes.length
    ? t(
        "All has been deleted but {n} recording, only listed or linked here.|All has been deleted but {n} recordings, only listed or linked here.",
        { n: takes.length },
      )
    : t("Everything has been deleted.");
  tell(token ? `${told} ${t("The token is new, so other devices must be given it again.")}` : told);
});

export async function showImprove() {
  takeList.first = binList.first = untypedList.first = 0;
  setText("key", "");
  tell("");
  await draw();
}
