// A list of recordings, a few at a time, so that scanning comes round soon.
import { describeTime, element, make, setText } from "./dom.js";
import { t } from "./language.js";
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
   * @param {Record<string, (take: Take) => Promise<void>>} actions by the labels of the buttons that each take has beside Listen
   */
  constructor(id, title, actions) {
    this.id = id;
    this.title = title;
    this.actions = actions;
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
    const text = take.text || t("Recorded {time}", { time: describeTime(take.id) });
    /** @param {string} label */
    const button = (label) => make("button", { "aria-label": `${label}: ${text}` }, label);
    const buttons = make(
      "div",
      { class: "row" },
      onPress(button(t("Listen")), () => playTake(take.id)),
      ...(take.isFixed
        ? [
            make(
              "p",
              { class: "quiet" },
              t("Only listed or linked here, so meant cannot change it."),
            ),
          ]
        : Object.entries(this.actions).map(([label, action]) =>
            onPress(button(label), () => action(take)),
          )),
    );
    const group = { class: "item", role: "group", "aria-label": text, "data-group": "" };
    return make("li", {}, make("div", group, make("p", {}, text), buttons));
  }
}
