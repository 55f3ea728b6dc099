// The message that the sentences gather into. The server keeps it. This window keeps what it has not
// yet sent and all that can be undone, so that both outlast a reload.
import { guardLeaving } from "./dom.js";
import { call, personId } from "./server.js";
import { closedUp, textOf, uncapitalised, withoutMarks, wordsOf } from "./words.js";

/**
 * @typedef {object} Sentence
 * @property {string} id
 * @property {import("./words.js").Word[]} words
 * @property {string[]} others other ways to hear all of it
 * @property {string} breaks the line breaks after it
 * @property {"other" | "unknown" | "speaker"} talker
 * @property {boolean} isShared its sound holds another person's turn too
 * @property {boolean} isConfirmed the speaker has mended it, or said that it is right
 * @typedef {object} Notes what has been done with a sentence, which Undo cannot take back
 * @property {string} [said] its text when it was last said aloud
 * @property {string} [take] that it is kept as
 * @property {string} [kept] that take's text
 */

const MOST_UNDONE = 40;
const RETRY_MS = 2000;

const blank = () => ({
  sentences: /** @type {Sentence[]} */ ([]),
  notes: /** @type {Record<string, Notes>} */ ({}),
  earlier: /** @type {Sentence[][]} */ ([]),
  revision: "",
  isUnsent: false,
});
let state = blank();
let changeCount = 0;
/** @type {Promise<unknown>} */
let lastSync = Promise.resolve();
let retry = 0;

/** Tells of each "change", and of a message that was "erased". */
export const changes = new EventTarget();

const storageKey = () => `message of ${personId()}`;

guardLeaving(() => state.isUnsent);

export const sentences = () => state.sentences;
export const canUndo = () => state.earlier.length > 0;

/** @param {string} id */
export const sentenceWith = (id) => state.sentences.find((each) => each.id === id);

/** @param {string} id */
export const notesOn = (id) => state.notes[id] ?? {};

/** @param {Sentence[]} some */
export const wholeText = (some) =>
  some
    .map(
      (each) =>
        textOf(each) + (each.breaks || closedUp(`${textOf(each)} `).slice(textOf(each).length)),
    )
    .join("")
    .replace(/ $/, "");

function store() {
  // If the browser has no room, the oldest steps of Undo go.
  for (; ; state.earlier.shift()) {
    try {
      return sessionStorage.setItem(storageKey(), JSON.stringify(state));
    } catch {
      if (state.earlier.length === 0) return;
    }
  }
}

function announce() {
  store();
  changes.dispatchEvent(new Event("change"));
}

/** @param {Sentence[]} next */
function step(next) {
  if (JSON.stringify(next) === JSON.stringify(state.sentences)) return false;
  state.earlier = [...state.earlier, state.sentences].slice(-MOST_UNDONE);
  state.sentences = next;
  return true;
}

/**
 * Another window has changed it. If this one has too, the other's new sentences are added.
 * @param {{message: string, revision: string}} theirs
 */
function takeUp({ message, revision }) {
  if (revision === state.revision) return;
  if (revision === "" && !state.isUnsent) return forgetMessage();
  const saved = JSON.parse(message || "{}");
  /** @type {Sentence[]} */
  const stored = saved.sentences ?? [];
  const known = new Set([state.sentences, ...state.earlier].flat().map(({ id }) => id));
  const isFirstSight = state.revision === "" && !state.isUnsent;
  step(
    state.isUnsent ? [...stored.filter(({ id }) => !known.has(id)), ...state.sentences] : stored,
  );
  if (isFirstSight) state.earlier = [];
  state.notes = state.isUnsent
    ? { ...saved.notes, ...state.notes }
    : { ...state.notes, ...saved.notes };
  state.revision = revision;
  announce();
}

async function exchange() {
  if (!state.isUnsent) return takeUp(await call("message"));
  while (state.isUnsent) {
    const count = changeCount;
    const notes = Object.fromEntries(state.sentences.map(({ id }) => [id, notesOn(id)]));
    const message = JSON.stringify({ sentences: state.sentences, notes });
    const reply = await call("message", { message, revision: state.revision });
    if (!reply.isSaved) takeUp(reply);
    else Object.assign(state, { revision: reply.revision, isUnsent: count !== changeCount });
    store();
  }
}

/** Never fails: what could not be sent is tried again. */
function sync() {
  clearTimeout(retry);
  return (lastSync = lastSync.then(exchange).catch(() => {
    if (state.isUnsent) retry = setTimeout(sync, RETRY_MS);
  }));
}

function changed() {
  changeCount += 1;
  state.isUnsent = true;
  announce();
  void sync();
}

export function loadMessage() {
  state = JSON.parse(sessionStorage.getItem(storageKey()) ?? "null") ?? state;
  changes.dispatchEvent(new Event("change"));
  return sync();
}

export function forgetMessage() {
  state = blank();
  sessionStorage.removeItem(storageKey());
  changes.dispatchEvent(new Event("erased"));
  changes.dispatchEvent(new Event("change"));
}

/**
 * One step for Undo. Returns whether anything has changed.
 * @param {(copy: Sentence[]) => unknown} edit
 */
export function change(edit) {
  const copy = structuredClone(state.sentences);
  edit(copy);
  if (!step(copy.filter(({ words }) => words.length > 0))) return false;
  changed();
  return true;
}

export function undo() {
  const before = state.earlier.pop();
  if (!before) return false;
  state.sentences = before;
  changed();
  return true;
}

/**
 * @param {string} id
 * @param {Notes} notes
 */
export function note(id, notes) {
  state.notes[id] = { ...notesOn(id), ...notes };
  changed();
}

/**
 * Returns its id.
 * @param {Partial<Sentence> & Pick<Sentence, "words">} given
 * @param {boolean} startsWithName so it keeps its capital after a comma
 * @param {string} [replaced] the id of one whose place it takes
 */
export function add(given, startsWithName, replaced) {
  const id = crypto.randomUUID();
  change((all) => {
    /** @type {Sentence} */
    const sentence = {
      id,
      others: [],
      breaks: "",
      talker: "unknown",
      isShared: false,
      isConfirmed: false,
      ...given,
    };
    const found = all.findIndex((each) => each.id === replaced);
    const place = found < 0 ? all.length : found;
    const [before, first] = [all[place - 1], sentence.words[0]];
    if (before && first && !before.breaks && /[,;:]$/.test(textOf(before)) && !startsWithName) {
      first.text = uncapitalised(first.text);
      sentence.others = sentence.others.map(uncapitalised);
    }
    all.splice(place, 1, sentence);
  });
  return id;
}

/**
 * The speaker's own word on what a sentence was.
 * @param {string} id
 * @param {(words: import("./words.js").Word[]) => import("./words.js").Word[]} mended
 */
export const mend = (id, mended) =>
  change((all) => {
    const sentence = all.find((each) => each.id === id);
    if (sentence) Object.assign(sentence, { words: mended(sentence.words), isConfirmed: true });
  });

/**
 * @param {string} id
 * @param {string} text
 */
export const reword = (id, text) => mend(id, () => wordsOf(text));

/** @param {string} mark punctuation, in place of that which ends the last sentence; or line breaks */
export const addMark = (mark) =>
  change((all) => {
    const sentence = all.at(-1);
    const word = sentence?.words.at(-1);
    if (!sentence || !word) return;
    if (mark.startsWith("\n")) {
      sentence.breaks += mark;
    } else {
      word.text = withoutMarks(word.text) + mark;
      sentence.others = sentence.others.map((other) => withoutMarks(other) + mark);
    }
  });

/** The last line breaks, or else the last sentence. */
export const scratch = () =>
  change((all) => {
    const last = all.at(-1);
    if (last?.breaks) last.breaks = "";
    else all.pop();
  });

export const clear = () => change((all) => all.splice(0));
