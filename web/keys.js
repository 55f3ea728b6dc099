// Keys on the screen, for those who have no others.
import { make } from "./dom.js";
import { t, writing } from "./language.js";
import { onPress } from "./presses.js";
import { isScanning, moveTo } from "./scanning.js";

const LATIN = ["etoirlfv", "anhdcpkq", "sumwgbxz"];
const OWN_ROWS = writing.letters.match(/.{1,9}/gu) ?? [];

/** Scanning reaches the top left first, so the commonest letters are there. */
const LAYERS = {
  Letters:
    writing.isLatin || OWN_ROWS.length === 0
      ? [...LATIN, "yj'.,?!-", ...OWN_ROWS, "1234567890"]
      : [...OWN_ROWS, "'.,?!-", "1234567890"],
  Accents: writing.isLatin
    ? ["éèêëáàâäã", "åíìîïóòôö", "õøúùûüýñç", "æœßčšžłğş"]
    : [...LATIN, "yj"],
  Signs: [':;"()/&@', "£€$%+=*#_", "<>[]{}\\|", "~^`¿¡"],
};

const LAYER_NAMES = {
  Letters: "",
  Accents: writing.isLatin ? t("Accents") : "a–z",
  Signs: t("Signs"),
};

/** @typedef {keyof typeof LAYERS} Layer */

export class Keys {
  /** @type {Layer} */
  layer = "Letters";
  /** Like the layer, it lasts for one key. */
  isCapital = false;
  /** A field with no focus shows no caret, so this does. */
  aroundCaret = make("p", { role: "status", class: "pinned" });
  characters = make("div", { class: "keyboard" });

  /**
   * @param {HTMLElement} place
   * @param {HTMLInputElement | HTMLTextAreaElement} field gets an "input" event for each change
   */
  constructor(place, field) {
    this.field = field;
    this.firstRow = this.row([
      this.key(t("Space"), () => this.type(" ")),
      this.key(t("Delete letter"), () => this.erase(/.$/su)),
      this.key(t("Delete word"), () => this.erase(/\S*\s*$/u)),
      (this.capital = this.key(t("Capital"), () => this.show(this.layer, !this.isCapital))),
    ]);
    this.layerKeys = /** @type {Layer[]} */ (["Accents", "Signs"]).map((layer) =>
      this.key(LAYER_NAMES[layer], () =>
        this.show(this.layer === layer ? "Letters" : layer, this.isCapital),
      ),
    );
    const lastRow = this.row([
      ...this.layerKeys,
      this.key(t("Word back"), () => this.moveCaret(this.before().replace(/\s*\S*$/u, "").length)),
      this.key(t("Word on"), () =>
        this.moveCaret(field.value.length - this.after().replace(/^\s*\S*/u, "").length),
      ),
      ...(field.type === "textarea" ? [this.key(t("New line"), () => this.type("\n"))] : []),
    ]);
    place.append(this.aroundCaret, this.firstRow, this.characters, lastRow);
    for (const type of ["input", "select", "selectionchange"])
      field.addEventListener(type, () => this.drawCaret());
    this.draw();
  }

  before = () => this.field.value.slice(0, this.field.selectionStart ?? 0);
  after = () => this.field.value.slice(this.field.selectionEnd ?? 0);
  selected = () => this.field.value.slice(this.before().length, this.field.selectionEnd ?? 0);

  /**
   * @param {string} label
   * @param {() => void} action
   */
  key = (label, action) => onPress(make("button", {}, label), action);

  /** @param {HTMLElement[]} keys */
  row(keys) {
    const label = keys.map((key) => key.textContent).join(" ");
    const group = { role: "group", "aria-label": label, "data-group": "", tabindex: "-1" };
    return make("div", group, ...keys);
  }

  /** @param {RegExp} last what goes before the caret, unless something is selected */
  erase(last) {
    this.edit(this.selected() ? this.before() : this.before().replace(last, ""));
  }

  /** @param {string} before takes the place of the selection, and of the text before it */
  edit(before) {
    this.field.value = before + this.after();
    this.moveCaret(before.length);
    this.field.dispatchEvent(new Event("input"));
  }

  /** @param {number} place */
  moveCaret(place) {
    this.field.setSelectionRange(place, place);
    this.drawCaret();
  }

  /** @param {string} text */
  type(text) {
    this.edit(this.before() + text);
    const hasShifted = this.layer !== "Letters" || this.isCapital;
    if (hasShifted) this.show("Letters", false);
    if (hasShifted || isScanning()) moveTo(this.firstRow);
  }

  /**
   * @param {Layer} layer
   * @param {boolean} isCapital
   */
  show(layer, isCapital) {
    this.layer = layer;
    this.isCapital = isCapital;
    this.draw();
    if (isScanning()) moveTo(/** @type {HTMLElement} */ (this.characters.firstElementChild));
  }

  draw() {
    /** @param {string} plain */
    const keyFor = (plain) => {
      const character =
        this.isCapital && plain !== "ß" ? plain.toLocaleUpperCase(writing.tag) : plain;
      return this.key(character, () => this.type(character));
    };
    this.characters.replaceChildren(
      ...LAYERS[this.layer].map((row) => this.row([...row].map(keyFor))),
    );
    this.capital.ariaPressed = String(this.isCapital);
    for (const key of this.layerKeys)
      key.ariaPressed = String(key.textContent === LAYER_NAMES[this.layer]);
  }

  drawCaret() {
    this.aroundCaret.replaceChildren(
      this.before().split("\n").at(-1) ?? "",
      this.selected() ? make("mark", {}, this.selected()) : make("b", {}, "|"),
      this.after().split("\n")[0] ?? "",
    );
  }
}
