// For one switch: the focus moves from stop to stop by itself, for ever, and the switch presses what
// has it. A stop is a button, or a data-group of them. The switch is Space, Enter, or a click that
// was not aimed at a control. While a button has data-hold, the focus waits there.
import { element, setText } from "./dom.js";
import { t } from "./language.js";
import { isBounce, onPress } from "./presses.js";

const STOPS = "button, [data-group]";
const TEXT_BOXES = "textarea, input";
const STEP_SECONDS = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 10];
/** Scanning waits for someone who is typing, but not for ever: a switch could not leave the box. */
const TYPING_SECONDS = 60;
/** A pointer that moves less has only been shaken by its own click. */
const AIM_PIXELS = 4;

let isOn = false;
let seconds = Number(localStorage.getItem("scan-seconds")) || 1.5;
let timer = 0;
let lastTyped = 0;
let pointer = { x: NaN, y: NaN };
/** @type {Element | null} the control that the pointer was moved to since its last click */
let aim = null;
/** @type {Element} the last to have the focus, though it may have lost it since */
let place = document.body;

export const isScanning = () => isOn;

const isTyping = () => document.activeElement?.matches(TEXT_BOXES) === true;

const scope = () => document.querySelector("dialog[open]") ?? document.body;

/**
 * @param {Element} stop
 * @param {Element} whole the part of the page that is gone through
 */
const groupOf = (stop, whole) =>
  (whole.contains(stop) && stop.parentElement?.closest("[data-group]")) || whole;

/**
 * @param {Element} group
 * @returns {HTMLElement[]}
 */
function stopsIn(group, whole = scope()) {
  const all = /** @type {HTMLElement[]} */ ([...group.querySelectorAll(STOPS)]);
  return all.filter((stop) => stop.offsetParent !== null && groupOf(stop, whole) === group);
}

/**
 * @param {Element} stop
 * @param {Element} whole
 */
export function stopsAround(stop, whole) {
  const group = groupOf(stop, whole);
  return { group, stops: stopsIn(group, whole) };
}

/** @param {HTMLElement | undefined} stop */
export function moveTo(stop) {
  if (stop?.matches("[data-group]")) stop.tabIndex = -1;
  stop?.focus();
  stop?.scrollIntoView({ block: "nearest" });
}

/** After a press, or a jump of the focus, there is more time to see where it is. */
function wait(steps = 2) {
  clearTimeout(timer);
  if (isOn) timer = setTimeout(stepUnlessTyping, 1000 * seconds * steps);
}

function stepUnlessTyping() {
  if (isTyping() && performance.now() - lastTyped < 1000 * TYPING_SECONDS) wait(1);
  else step();
}

function step() {
  const held = scope().querySelector("[data-hold]");
  const { group, stops } = stopsAround(place, scope());
  const next = stops.find(
    (stop) => place.compareDocumentPosition(stop) === Node.DOCUMENT_POSITION_FOLLOWING,
  );
  if (held instanceof HTMLElement) {
    moveTo(held);
  } else if (next || group === scope() || stops.length === 0) {
    moveTo(next ?? stopsIn(scope())[0]);
  } else {
    moveTo(/** @type {HTMLElement} */ (group));
  }
  wait(1);
}

function press() {
  if (isBounce()) return;
  if (isTyping()) return step();
  const stop = scope().querySelector("[data-hold]") ?? document.activeElement;
  wait();
  pressStop(stop);
}

/** @param {Element | null} stop a group is entered */
export function pressStop(stop) {
  if (stop instanceof HTMLButtonElement) {
    stop.click();
  } else if (stop?.matches("[data-group]")) {
    moveTo(stopsIn(stop)[0]);
  }
}

/** @param {boolean} wanted */
function setScanning(wanted) {
  isOn = wanted;
  localStorage.setItem("scanning", String(isOn));
  document.body.classList.toggle("scanning", isOn);
  element("scan-toggle").setAttribute("aria-pressed", String(isOn));
  element("scan-slower").hidden = element("scan-faster").hidden = !isOn;
  setText(
    "scan-hint",
    isOn
      ? t(
          "Press your switch when the frame is on what you want. It moves every {seconds} s. Escape stops it.",
          { seconds },
        )
      : t(
          "Do you use one switch? Press it before anything else on this page, and scanning starts.",
        ),
  );
  wait(1);
}

/** @param {number} change */
function changePace(change) {
  seconds = STEP_SECONDS[STEP_SECONDS.indexOf(seconds) + change] ?? seconds;
  localStorage.setItem("scan-seconds", String(seconds));
  setScanning(true);
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const isNew = event.type === "keydown" && !event.repeat;
  // The rest of an Escape that closed a dialog must not end the scanning too.
  if (event.key === "Escape" && isNew && isOn && scope() === document.body) setScanning(false);
  if (event.key !== " " && event.key !== "Enter") return onTyping(event);
  if (isTyping()) return;
  const isFirstAct = place === document.body;
  if (!isOn && !isFirstAct) return;
  event.preventDefault();
  if (!isNew) return;
  if (isOn) return press();
  // So that this press's own bounce chooses nothing.
  isBounce();
  setScanning(true);
  step();
}

/**
 * A letter goes to the text box, wherever the scanning has come to.
 * @param {KeyboardEvent} event
 */
function onTyping(event) {
  lastTyped = performance.now();
  const isTyped = event.key === "Backspace" || (event.key.length === 1 && !event.ctrlKey);
  if (!isOn || !isTyped || event.type === "keyup") return;
  const boxes = /** @type {HTMLElement[]} */ ([...scope().querySelectorAll(TEXT_BOXES)]);
  boxes.find((box) => box.offsetParent !== null)?.focus();
}

/** @param {Event} event */
const controlOf = ({ target }) =>
  target instanceof Element ? target.closest(`button, a, ${TEXT_BOXES}`) : null;

/**
 * A control that scrolls under a resting pointer was not aimed at.
 * @param {PointerEvent} event
 */
function followPointer(event) {
  if (Math.hypot(event.screenX - pointer.x, event.screenY - pointer.y) < AIM_PIXELS) return;
  pointer = { x: event.screenX, y: event.screenY };
  aim = controlOf(event);
}

/** @param {MouseEvent} event */
function onMouse(event) {
  const isFromPointer = event.detail > 0;
  if (!isFromPointer) return;
  const isAimed = aim !== null && aim === controlOf(event);
  if (event.type === "click") aim = null;
  if (!isOn || isAimed) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "click") press();
}

/** Keeps the focus from being scrolled to behind a text that stays at the top of the screen. */
function leaveRoomForPinned() {
  const observer = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const { height } = target.getBoundingClientRect();
      const fits = height <= innerHeight / 2;
      const part = /** @type {HTMLElement} */ (target.closest("dialog, section"));
      target.classList.toggle("too-tall", !fits);
      part.style.setProperty("--pinned", `${fits ? height : 0}px`);
    }
  });
  for (const pinned of document.querySelectorAll(".pinned")) observer.observe(pinned);
}

export function setUpScanning() {
  for (const type of /** @type {const} */ (["keydown", "keyup"]))
    document.addEventListener(type, onKey, true);
  for (const type of /** @type {const} */ (["pointermove", "pointerdown"]))
    document.addEventListener(type, followPointer, true);
  for (const type of /** @type {const} */ (["mousedown", "click"]))
    document.addEventListener(type, onMouse, true);
  document.addEventListener("focusin", (event) => {
    if (event.target instanceof Element) place = event.target;
    if (isTyping()) lastTyped = performance.now();
    wait();
  });
  leaveRoomForPinned();
  onPress("scan-toggle", () => setScanning(!isOn));
  onPress("scan-slower", () => changePace(1));
  onPress("scan-faster", () => changePace(-1));
  setScanning(localStorage.getItem("scanning") === "true");
}
