// A press acts once, however the hand shakes, and one action at a time runs in each part of the page.
import { attempt, element, find, setText } from "./dom.js";

/** A second press that comes sooner is taken for part of the first. */
const BOUNCE_MS = 600;
/** How far a pointer may slip between the two. */
const SLIP_PIXELS = 40;

/** @type {{time: number, click?: MouseEvent} | null} */
let lastPress = null;

/**
 * Tells whether this press only repeats the last, and otherwise remembers it. The button may be
 * another, since the first press can put a new one under the pointer, or move the focus.
 * @param {MouseEvent} [click] if it came from a pointer that was aimed
 */
export function isBounce(click) {
  const last = lastPress?.click;
  const hasMovedOn =
    click &&
    last &&
    click.target !== last.target &&
    Math.hypot(click.clientX - last.clientX, click.clientY - last.clientY) > SLIP_PIXELS;
  if (lastPress && performance.now() - lastPress.time < BOUNCE_MS && !hasMovedOn) return true;
  lastPress = { time: performance.now(), click };
  return false;
}

document.addEventListener(
  "keydown",
  (event) => {
    if (event.key === "Enter" && event.repeat) event.preventDefault();
    if (event.key !== "Enter" && event.key !== " ") lastPress = null;
  },
  true,
);

/** @type {Map<Element, Promise<void>>} the end of all that each busy part has to do */
const work = new Map();

/**
 * Runs the action when the part's earlier ones have ended. Its buttons ignore presses until then;
 * disabled ones would lose the focus.
 * @param {Element} part
 * @param {() => unknown} action
 */
export async function inTurn(part, action) {
  const end = work.get(part)?.then(() => attempt(action)) ?? attempt(action);
  work.set(part, end);
  for (const button of part.querySelectorAll("button")) button.ariaDisabled = "true";
  await end;
  if (work.get(part) !== end) return;
  work.delete(part);
  for (const button of part.querySelectorAll("button")) button.ariaDisabled = null;
}

/**
 * @param {HTMLElement | string} target
 * @param {() => unknown} action
 */
export function onPress(target, action) {
  const button = typeof target === "string" ? element(target) : target;
  button.addEventListener("click", (event) => {
    const part = button.closest("dialog, section, header") ?? document.body;
    if (event.isTrusted && isBounce(event.detail > 0 ? event : undefined)) return;
    if (work.has(part)) return;
    setText("problem", "");
    void inTurn(part, action);
  });
  return button;
}

/**
 * @param {string} id of a file input
 * @param {(files: File[]) => unknown} action
 */
export function onFiles(id, action) {
  const input = find(id, HTMLInputElement);
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Or the same file could not be chosen again.
    input.value = "";
    void inTurn(input.closest("section") ?? document.body, () => action(files));
  });
}

/**
 * A switch that is one of the person's choices.
 * @param {string} id
 * @param {(isOn: boolean) => unknown} action
 */
export const onSwitch = (id, action) =>
  onPress(id, () => action(element(id).ariaChecked !== "true"));
