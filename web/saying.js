// Saying the message aloud: when asked, or each sentence by itself.
import { asSentence, element, setStatus, setText } from "./dom.js";
import { t } from "./language.js";
import * as listening from "./listening.js";
import * as message from "./message.js";
import { onPress } from "./presses.js";
import { call } from "./server.js";
import { hush, sayAloud } from "./sound.js";
import { textOf } from "./words.js";

/** @type {string[]} the ids of those that are still to be said, the first of them now */
let queue = [];
/** @type {string[]} the ids of those that were last asked for */
let lastSaid = [];
/** @type {{id: string, text: string}[]} sure sentences that wait for the speaker to pause */
let waiting = [];

/** @param {message.Sentence} sentence */
const isUnsaid = (sentence) => message.notesOn(sentence.id).said !== textOf(sentence);

function draw() {
  for (const id of ["say", "large-say"])
    setText(id, queue.length > 0 ? t("Stop the voice") : t("Say it aloud"));
}

/** @param {message.Sentence[]} used */
export async function countUses(used) {
  // A failure costs only a place among the buttons.
  await call("used", { sentences: used.map(textOf).join("\n") }).catch(() => {});
  message.changes.dispatchEvent(new Event("used"));
}

export function stopSaying() {
  [queue, waiting] = [[], []];
  hush();
  draw();
}

/** @param {string[]} ids */
export async function say(ids) {
  const own = (queue = [...ids]);
  lastSaid = ids;
  draw();
  try {
    for (; own === queue && own[0] !== undefined; own.shift()) {
      const sentence = message.sentenceWith(own[0]);
      if (!sentence || !/[\p{L}\p{N}]/u.test(textOf(sentence))) continue;
      if (!(await sayAloud(textOf(sentence)))) break;
      if (isUnsaid(sentence)) void countUses([sentence]);
      message.note(sentence.id, { said: textOf(sentence) });
    }
  } catch (error) {
    const told = asSentence(/** @type {Error} */ (error).message);
    for (const id of ["speak-status", "large-status"]) setStatus(id, told, true);
  }
  own.length = 0;
  draw();
}

export const sayAll = () => void say(message.sentences().map(({ id }) => id));

/** What is new; or if nothing is, the same again. */
export function sayIt() {
  const unsaid = message
    .sentences()
    .filter(isUnsaid)
    .map(({ id }) => id);
  const again = lastSaid.filter(message.sentenceWith);
  if (unsaid.length + again.length === 0) return sayAll();
  void say(unsaid.length > 0 ? unsaid : again);
}

/** While the voice speaks nothing is heard, so it must not talk over the speaker. */
export function sayWhatWaits() {
  if (listening.isMidSentence()) return;
  const unchanged = waiting.splice(0).filter(({ id, text }) => {
    const sentence = message.sentenceWith(id);
    return sentence && textOf(sentence) === text && isUnsaid(sentence);
  });
  const ids = unchanged.map(({ id }) => id);
  if (queue.length > 0) queue.push(...ids);
  else if (ids.length > 0) void say(ids);
}

/** @param {string} id */
export function sayByItself(id) {
  const sentence = message.sentenceWith(id);
  if (sentence) waiting.push({ id, text: textOf(sentence) });
}

for (const id of ["say", "large-say"])
  onPress(element(id), () => (queue.length > 0 ? stopSaying() : sayIt()));
onPress("say-all", sayAll);
