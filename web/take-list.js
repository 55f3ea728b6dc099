// A list of recordings, a few at a time, so that scanning comes round soon.
import { element, make, setText } from "./dom.js";
import { onPress } from "./presses.js";
import { playTake } from "./sound.js";

/** @typedef {import("./server.js").Take} Take */

const TAKES_ON_A_PAGE = 8;

export class TakeList {
  /** @type {Take[]} the newest first */
  takes = [];
  first = 0;

  /**
   * @param {string} id of the list; its heading and buttons add "-title", "-newer" and "-older"
   * @param {string} title
   * @param {string} verb the label of the button that each take has beside Listen
   * @param {(take: Take) => Promise<void>} action
   */
  constructor(id, title, verb, action) {
    this.id = id;
    this.title = title;
    this.verb = verb;
    this.action = action;
    onPress(`${id}-newer`, () => this.turn(-TAKES_ON_A_PAGE));
    onPress(`${id}-older`, () => this.turn(TAKES_ON_A_PAGE));
  }

  /** @param {number} change */
  turn(change) {
    this.first += change;
    this.draw();
    element(`${this.id}-title`).focus();
  }

  /** @param {Take[]} takes the oldest first */
  show(takes) {
    this.takes = [...takes].reverse();
    while (this.first > 0 && this.first >= takes.length) this.first -= TAKES_ON_A_PAGE;
    this.draw();
  }

  draw() {
    const { id, takes, first } = this;
    setText(`${id}-title`, `${this.title} (${takes.length})`);
    element(id).replaceChildren(
      ...takes.slice(first, first + TAKES_ON_A_PAGE).map((take) => this.rowOf(take)),
    );
    element(`${id}-newer`).hidden = first === 0;
    element(`${id}-older`).hidden = first + TAKES_ON_A_PAGE >= takes.length;
  }

  /** @param {Take} take */
  rowOf(take) {
    /** @param {string} label */
    const button = (label) => make("button", { "aria-label": `${label}: ${take.text}` }, label);
    const buttons = make(
      "div",
      { class: "row" },
      onPress(button("Listen"), () => playTake(take.id)),
      take.isFixed
        ? make("p", { class: "quiet" }, "Only listed or linked here, so meant cannot delete it.")
        : onPress(button(this.verb), () => this.action(take)),
    );
    const group = { class: "item", role: "group", "aria-label": take.text, "data-group": "" };
    return make("li", {}, make("div", group, make("p", {}, take.text), buttons));
  }
}
