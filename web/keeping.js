// Learning from the sentences that the speaker mends or confirms. Each is kept as one take at most,
// whose text follows the sentence's. Nothing else of a conversation is ever learnt.
import { asSentence, element, setStatus } from "./dom.js";
import { fromServer, t } from "./language.js";
import * as message from "./message.js";
import { onPress } from "./presses.js";
import { call, overview } from "./server.js";
import { plain, textOf } from "./words.js";

const MOST_SOUNDS = 40;

/** @type {Map<string, Blob>} of the last sentences, by their ids. They are never stored. */
const sounds = new Map();
/** @type {Map<string, string>} the text that each was last dealt with under */
const settled = new Map();
let isBusy = false;

/**
 * @param {string} id
 * @param {Blob} sound
 */
export function holdSound(id, sound) {
  sounds.set(id, sound);
  for (const oldest of [...sounds.keys()].slice(0, -MOST_SOUNDS)) sounds.delete(oldest);
}

/** @param {message.Sentence} sentence */
const wantedText = (sentence) => (sentence.isConfirmed ? textOf(sentence) : "");

/** @param {message.Sentence} sentence */
function isSettled(sentence) {
  const { take, kept } = message.notesOn(sentence.id);
  // One that was typed, or said before a reload, has no sound to keep.
  if (!take && !sounds.has(sentence.id)) return true;
  return plain(wantedText(sentence)) === plain(settled.get(sentence.id) ?? kept ?? "");
}

/**
 * Why it cannot be kept, or "".
 * @param {message.Sentence} sentence
 * @param {boolean | null} agrees
 * @param {boolean} hasTake
 */
function obstacle({ id, talker, isShared }, agrees, hasTake) {
  if (talker === "other" || isShared)
    return t("It is not learnt from, since somebody else may be heard in it.");
  if (!sounds.has(id) && !hasTake) return t("It is not learnt from, since its recording is gone.");
  if (agrees === null) return t("It is not kept until you answer this question.");
  return agrees ? "" : t("It is not kept, as you chose. You can change that under Improve.");
}

/**
 * Returns what to tell the speaker, and whether that is a warning.
 * @param {message.Sentence} sentence
 * @returns {Promise<[string, boolean?]>}
 */
async function settle(sentence) {
  const { id } = sentence;
  const text = wantedText(sentence);
  const { keepsSentences, takes } = await overview();
  const take = takes.find((each) => each.id === message.notesOn(id).take)?.id ?? "";
  const why = text && obstacle(sentence, keepsSentences, take !== "");
  if (!text || why) {
    if (take) await call("delete-take", { id: take });
    if (message.notesOn(id).take) message.note(id, { take: "", kept: "" });
    if (why && !obstacle(sentence, true, false)) element("asking").hidden = keepsSentences !== null;
    return [[why, take && t("What was kept of it before is in the bin.")].join(" ").trim()];
  }
  setStatus("keep-status", t("Learning it…"));
  const file = sounds.get(id);
  /** @type {{id: string, isLearnt?: boolean, leftOut: string}} */
  const reply = await (file
    ? call("keep-sentence", { file, text, replaces: take })
    : call("type-words", { id: take, text }));
  message.note(id, { take: reply.id, kept: text });
  if (reply.leftOut)
    return [
      t("meant will not learn from this one: it {cause}.", { cause: fromServer(reply.leftOut) }),
      true,
    ];
  return [reply.isLearnt ? t("Kept and learnt.") : t("Kept for the next learning.")];
}

/** One sentence at a time, and always as it stands by then. */
async function keepUp() {
  if (isBusy) return;
  isBusy = true;
  try {
    for (let next; (next = message.sentences().find((each) => !isSettled(each))); ) {
      const before = message.wholeText(message.sentences());
      const [told, isWarning] = await settle(next);
      settled.set(next.id, wantedText(next));
      setStatus(
        "keep-status",
        before === message.wholeText(message.sentences()) ? told : "",
        isWarning,
      );
    }
  } catch (error) {
    setStatus(
      "keep-status",
      asSentence(t("it is not kept yet: {cause}", { cause: /** @type {Error} */ (error).message })),
      true,
    );
  } finally {
    isBusy = false;
  }
}

/** @param {boolean} agrees */
async function answer(agrees) {
  await call("consent", { agrees: String(agrees) });
  element("asking").hidden = true;
  element("say").focus();
  settled.clear();
  void keepUp();
}

onPress("asking-yes", () => answer(true));
onPress("asking-no", () => answer(false));
message.changes.addEventListener("change", () => queueMicrotask(keepUp));
message.changes.addEventListener("erased", () => {
  sounds.clear();
  settled.clear();
  element("asking").hidden = true;
});
