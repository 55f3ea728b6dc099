// Learn: the download, the enrolment's progress, and what it came to.
import { ask } from "./dialogs.js";
import { asSentence, attempt, describeTime, element, find, make, setText } from "./dom.js";
import { fromServer, pageLanguage, t } from "./language.js";
import { onPress, onSwitch } from "./presses.js";
import { showReport } from "./report.js";
import { call, overview } from "./server.js";

/**
 * @typedef {import("./server.js").Overview} Overview
 * @typedef {object} Learning
 * @property {"idle" | "downloading" | "learning" | "done" | "cancelled" | "failed" | "interrupted"} stage
 * @property {string} note why it failed, or what it is waiting for
 * @property {number} share
 * @property {number | null} secondsLeft
 * @property {Record<string, string>} leftOut by the take's id, why it was not learnt from
 * @property {boolean} wasRejected the last training was plainly worse, and was not taken up
 * @property {string} advice
 */

let isRunning = false;
/** There is nothing new, so learning means starting again. */
let isUpToDate = false;
/** @type {AbortController | null} set while the hub is asked how large the download is */
let enquiry = null;
let timer = 0;

/** @param {number | null} seconds */
function timeLeft(seconds) {
  if (seconds === null) return t("Working out how long it will take.");
  return seconds < 60
    ? t("Under a minute left.")
    : t("About {n} minute left.|About {n} minutes left.", { n: Math.round(seconds / 60) });
}

/** @param {number} seconds 0 if it is not known */
function describeWait(seconds) {
  return seconds > 0
    ? t("Learning takes roughly {n} minute.|Learning takes roughly {n} minutes.", {
        n: Math.ceil(seconds / 60),
      })
    : t("Learning takes some minutes.");
}

/**
 * Why meant cannot listen, or "" if it can.
 * @param {Overview} home
 */
export function describeDeafness({ hasProfile, needsDownload, fault, profileFault }) {
  if (profileFault)
    return t(
      "What meant had learnt can no longer be read, so it cannot listen until it has learnt again.",
    );
  if (needsDownload && hasProfile)
    return t(
      "A speech model is no longer on this computer, so meant cannot listen until it is downloaded again. What meant has learnt is safe.",
    );
  if (needsDownload) return t("meant needs to download its speech models before it can listen.");
  return fault && t("meant cannot listen: {cause}.", { cause: fromServer(fault) });
}

/**
 * How the last learning ended, if not well.
 * @param {Learning} learning
 */
function describeEnd({ stage, note, wasRejected }) {
  if (stage === "failed") return `${t("That did not work.")} ${asSentence(fromServer(note))}`;
  if (stage === "interrupted")
    return t(
      "meant was stopped before it had finished. Your recordings are safe, so you can start again.",
    );
  if (stage === "cancelled") return t("Stopped. Nothing has changed.");
  return wasRejected
    ? t(
        "The last learning did worse on recordings that it was tried on, so meant has kept what it knew before.",
      )
    : "";
}

/**
 * @param {Overview} home
 * @param {number} leftOut
 */
function describeHome(home, leftOut) {
  const { takes, hasProfile, hasGivenProfile, hasNewTakes, needsDownload } = home;
  const n = takes.length;
  if (home.fault || home.profileFault || (needsDownload && hasProfile))
    return describeDeafness(home);
  if (takes.length === 0 && hasProfile && !hasGivenProfile)
    return t("meant still uses what it learnt, but your recordings are not in its folder.");
  if (takes.length === 0)
    return needsDownload
      ? t(
          "There is nothing to learn from yet. Go to Record, or download the speech models to try them as they come.",
        )
      : t("There is nothing to learn from yet. Go to Record.");
  if (hasProfile && !hasNewTakes)
    return leftOut > 0
      ? t(
          "meant has learnt from {learnt} of your {n} recording.|meant has learnt from {learnt} of your {n} recordings.",
          { n, learnt: n - leftOut },
        )
      : t("meant has learnt from your {n} recording.|meant has learnt from your {n} recordings.", {
          n,
        });
  const change = home.mustStartAfresh
    ? t(
        "One that meant had learnt from is deleted, so it will start again from the others, and remove every earlier learning that had it.",
      )
    : hasProfile
      ? t("They have changed since meant last learnt.")
      : "";
  return [
    t("You have {n} recording.|You have {n} recordings.", { n }),
    change,
    describeWait(home.secondsToLearn),
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Learning} learning
 * @param {Overview} home
 */
function describeWork({ stage, note }, { takes }) {
  if (stage === "downloading")
    return `${t("Downloading the speech models.")} ${asSentence(fromServer(note))}`;
  return `${t("Learning from {n} recording.|Learning from {n} recordings.", { n: takes.length })} ${note ? asSentence(fromServer(note)) : t("You can use meant meanwhile, or close this page.")}`;
}

/**
 * @param {Learning} learning
 * @param {Overview} home
 */
function draw(learning, home) {
  const { stage, advice, share } = learning;
  const { takes, hasProfile, needsDownload } = home;
  const leftOut = home.hasReport
    ? takes.filter(({ id }) => Object.hasOwn(learning.leftOut, id))
    : [];
  const canListen = describeDeafness(home) === "";
  isUpToDate = hasProfile && canListen && !home.hasNewTakes;
  const onlyDownloads = needsDownload && (takes.length === 0 || hasProfile);
  isRunning = stage === "downloading" || stage === "learning";
  const isBusy = isRunning || enquiry !== null;

  setText(
    "learn-status",
    enquiry
      ? t("Asking Hugging Face how large the download is.")
      : isRunning
        ? describeWork(learning, home)
        : `${describeEnd(learning)} ${describeHome(home, leftOut.length)}`.trim(),
  );
  setText("learn-detail", isBusy ? "" : home.profileFault);
  const idleLabel = isUpToDate ? t("Learn again") : t("Start learning");
  setText(
    "learn-toggle",
    isBusy ? t("Cancel") : onlyDownloads ? t("Download the models") : idleLabel,
  );
  element("learn-toggle").hidden = !isBusy && takes.length === 0 && !needsDownload;
  element("learn-toggle").classList.toggle("main", !isBusy && !isUpToDate);
  element("learn-speak").hidden = isBusy || !canListen;
  element("learn-speak").classList.toggle("main", isUpToDate);
  element("learn-stronger").hidden =
    isBusy || !home.offersStronger || (hasProfile && takes.length === 0);
  element("learn-report").hidden = isBusy || !home.hasReport;
  element("learns-when-idle").ariaChecked = String(home.learnsWhenIdle);
  element("earlier").hidden = isBusy || home.earlierProfiles.length === 0;
  element("earlier-list").replaceChildren(
    ...home.earlierProfiles.map((id) =>
      onPress(make("button", {}, t("Go back to {time}", { time: describeTime(id) })), () =>
        goBack(id),
      ),
    ),
  );
  element("learn-running").hidden = !isRunning;
  find("learn-progress", HTMLProgressElement).value = share;
  setText(
    "learn-time",
    `${t("{percent}% done.", { percent: Math.floor(100 * share) })} ${timeLeft(learning.secondsLeft)}`,
  );
  element("learn-result").hidden = isRunning || !advice;
  setText("learn-advice", advice.split("; ").map(asSentence).join(" "));
  element("learn-left-out").hidden = isRunning || leftOut.length === 0;
  element("learn-notes").replaceChildren(
    ...leftOut.map(({ id, text }) =>
      make("li", {}, `“${text}”: ${fromServer(learning.leftOut[id] ?? "")}.`),
    ),
  );
}

export async function showLearn() {
  try {
    // In this order, so that a learning that has just ended is seen with its profile.
    /** @type {Learning} */
    const learning = await call("learning");
    draw(learning, await overview());
  } catch (error) {
    element("learn-running").hidden = true;
    setText("learn-status", t("It is not known how far meant has come."));
    throw error;
  }
  clearTimeout(timer);
  if (isRunning && !element("learn").hidden) timer = setTimeout(() => attempt(showLearn), 1000);
}

/**
 * A hub that is busy or out of reach can take minutes, so Cancel must work meanwhile.
 * @param {boolean} isStronger
 */
async function offerModels(isStronger) {
  const { signal } = (enquiry = new AbortController());
  try {
    await showLearn();
    const stronger = String(isStronger);
    /** @type {{size: string, models: string[], secondsToLearn: number}} */
    const { size, models, secondsToLearn } = await call("download-size", { stronger }, signal);
    const text = [
      isStronger
        ? t(
            "This computer can run speech models that make fewer mistakes. What meant has learnt stays in use until they are ready.",
          )
        : t("meant builds on general speech models."),
      size &&
        t("It downloads {models} once, from Hugging Face: {size}. Nothing of yours is sent.", {
          models: new Intl.ListFormat(pageLanguage).format(models),
          size,
        }),
      secondsToLearn > 0 && describeWait(secondsToLearn),
    ]
      .filter(Boolean)
      .join(" ");
    const title = isStronger ? t("Use stronger models?") : t("Download the speech models?");
    if (
      await ask({
        title,
        text,
        yes: size ? t("Download {size}", { size }) : t("Learn again"),
        no: t("Not now"),
      })
    )
      await call("learn", { download: "true", stronger });
  } catch (error) {
    if (!signal.aborted) throw error;
  } finally {
    enquiry = null;
    await showLearn();
  }
}

async function cancel() {
  const text = t("Your recordings are kept, and so is what has been downloaded.");
  if (await ask({ title: t("Stop now?"), text, yes: t("Stop"), no: t("Go on") }))
    await call("stop-learning", {});
}

/** @param {string} id */
async function goBack(id) {
  const text = t(
    "meant will hear you as it did until {time}, with the corrections that you have made since. What it knows now is kept, so you can return to that.",
    { time: describeTime(id) },
  );
  if (!(await ask({ title: t("Go back?"), text, yes: t("Go back"), no: t("Stay as it is") })))
    return;
  setText("learn-status", t("Going back…"));
  await call("go-back", { id }).finally(showLearn);
  setText(
    "learn-status",
    t("meant has gone back. It will not learn by itself until you have a new recording."),
  );
  element("learn-title").focus();
}

async function startAfresh() {
  const text = t(
    "There is nothing new. meant can start again from all your recordings, which takes longer, and you can go back afterwards.",
  );
  if (await ask({ title: t("Start afresh?"), text, yes: t("Start afresh"), no: t("Not now") }))
    await call("learn", { afresh: "true" });
}

onSwitch("learns-when-idle", async (isOn) => {
  await call("choose", { learnsWhenIdle: String(isOn) });
  await showLearn();
});

onPress("learn-report", showReport);
onPress("learn-stronger", () => void attempt(() => offerModels(true)));

onPress("learn-toggle", async () => {
  if (enquiry) return enquiry.abort();
  if (isRunning) await cancel();
  else if ((await overview()).needsDownload) return void attempt(() => offerModels(false));
  else if (isUpToDate) await startAfresh();
  else await call("learn", {});
  await showLearn();
});
