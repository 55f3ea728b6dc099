// The message on the screen: every word is a button.
import { element, make } from "./dom.js";
import { t } from "./language.js";
import * as message from "./message.js";
import { onPress } from "./presses.js";
import { textOf } from "./words.js";

/** @type {Map<string, {looks: string, view: HTMLElement}>} by the sentences' ids */
let views = new Map();

/**
 * @param {message.Sentence} sentence
 * @param {(id: string, place: number) => unknown} mend
 */
function viewOf(sentence, mend) {
  const buttons = sentence.words.map(({ text, isUnsure }, place) => {
    const label = isUnsure
      ? [make("mark", {}, text), make("span", { class: "unseen" }, ` ${t("(unsure)")}`)]
      : [text];
    return onPress(make("button", {}, ...label), () => mend(sentence.id, place));
  });
  const group = { role: "group", "aria-label": textOf(sentence), "data-group": "", tabindex: "-1" };
  const view = make("div", group, ...buttons.flatMap((button) => [button, " "]));
  if (sentence.talker === "other")
    view.append(make("span", { class: "aside" }, t("another voice?")));
  if (sentence.breaks)
    view.append(
      make("span", { class: "aside", "aria-hidden": "true" }, "↵".repeat(sentence.breaks.length)),
    );
  view.classList.toggle("breaks", sentence.breaks !== "");
  return view;
}

/**
 * A sentence that has not changed stays as it is, so that it keeps the focus and a switch's place.
 * @param {(id: string, place: number) => unknown} mend
 */
export function drawMessage(mend) {
  const box = element("message");
  const last = [...views.values()].at(-1)?.looks;
  const before = views;
  views = new Map();
  for (const sentence of message.sentences()) {
    const looks = JSON.stringify([sentence.words, sentence.breaks]);
    const old = before.get(sentence.id);
    const shown = old?.looks === looks ? old : { looks, view: viewOf(sentence, mend) };
    shown.view.classList.toggle("said", message.notesOn(sentence.id).said === textOf(sentence));
    views.set(sentence.id, shown);
  }
  const wanted = [...views.values()].map(({ view }) => view);
  const hadFocus = box.contains(document.activeElement);
  for (const child of [...box.children]) {
    if (child.id !== "draft" && !wanted.some((view) => view === child)) child.remove();
  }
  wanted.forEach((view, n) => {
    if (box.children[n] !== view) box.insertBefore(view, box.children[n] ?? null);
  });
  if (hadFocus && !box.contains(document.activeElement)) element("say").focus();
  if ([...views.values()].at(-1)?.looks !== last) box.scrollTop = box.scrollHeight;
}

/** @param {string} text */
export function drawDraft(text) {
  element("draft").textContent = element("large-draft").textContent = text;
  if (text) element("message").scrollTop = element("message").scrollHeight;
}
