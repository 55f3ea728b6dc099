// A dialog for editing text, with keys on the screen for those who have no others.
import { closesDialog, element, find, make, onPress, setText, showDialog } from "./dom.js";
import { isScanning, moveTo } from "./scanning.js";

const field = find("editor-text", HTMLTextAreaElement);
const keyboard = element("keyboard");
/** A field with no focus shows no caret, so this does. */
const aroundCaret = make("p", { role: "status" });

const before = () => field.value.slice(0, field.selectionStart);
const after = () => field.value.slice(field.selectionStart);

/**
 * @param {string} left
 * @param {string} right
 */
function setAroundCaret(left, right) {
  field.value = left + right;
  field.setSelectionRange(left.length, left.length);
}

/** @param {string} text */
const type = (text) => setAroundCaret(before() + text, after());

/** @param {RegExp} pattern of the text before the caret */
function moveBack(pattern) {
  const left = before().replace(pattern, "");
  setAroundCaret(left, field.value.slice(left.length));
}

/** @type {Record<string, () => void>} */
const COMMANDS = {
  Space: () => type(" "),
  "Delete letter": () => setAroundCaret(before().replace(/.$/su, ""), after()),
  "Delete word": () => setAroundCaret(before().replace(/\S*\s*$/u, ""), after()),
  Capital: () =>
    setAroundCaret(
      before().replace(/\S+$/u, (word) => word.charAt(0).toUpperCase() + word.slice(1)),
      after(),
    ),
  "Word back": () => moveBack(/\s*\S*$/u),
  "Word on": () =>
    setAroundCaret(
      before() + (after().match(/^\s*\S*/u)?.[0] ?? ""),
      after().replace(/^\s*\S*/u, ""),
    ),
  "New line": () => type("\n"),
};

/** Scanning reaches the top left first, so the commonest letters are there. */
const ROWS = [
  ["Space", "Delete letter", "Delete word", "Capital"],
  [..."etoirlfv"],
  [..."anhdcpkq"],
  [..."sumwgbxz"],
  [..."yj'.,?!-"],
  [..."1234567890"],
  ["Word back", "Word on", "New line"],
];

function showCaret() {
  aroundCaret.replaceChildren(
    before().split("\n").at(-1) ?? "",
    make("b", {}, "|"),
    after().split("\n")[0] ?? "",
  );
}

const firstRow = () => /** @type {HTMLElement} */ (keyboard.children[1]);

/** @param {string} label */
function makeKey(label) {
  return onPress(make("button", {}, label), () => {
    (COMMANDS[label] ?? (() => type(label)))();
    showCaret();
    // The commands are often wanted twice.
    if (isScanning() && (label === "Space" || !(label in COMMANDS))) moveTo(firstRow());
  });
}

/** @param {boolean} isShown */
function showKeys(isShown) {
  keyboard.hidden = !isShown;
  element("editor-keys").setAttribute("aria-pressed", String(isShown));
  showCaret();
}

/**
 * Returns the new text, or null if the speaker cancelled.
 * @param {string} title
 * @param {string} text
 * @param {number} rows
 */
export async function edit(title, text, rows) {
  setText("editor-title", title);
  field.rows = rows;
  setAroundCaret(text, "");
  showKeys(isScanning());
  firstRow().tabIndex = -1;
  return (await showDialog("editor", isScanning() ? firstRow() : field)) === "save"
    ? field.value
    : null;
}

keyboard.append(
  aroundCaret,
  ...ROWS.map((keys) =>
    make(
      "div",
      { role: "group", "aria-label": keys.join(" "), "data-group": "" },
      ...keys.map(makeKey),
    ),
  ),
);
field.addEventListener("input", showCaret);
onPress("editor-keys", () => showKeys(Boolean(keyboard.hidden)));
closesDialog("editor-save", "save");
closesDialog("editor-cancel");
