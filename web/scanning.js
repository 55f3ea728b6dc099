// For one switch: the focus moves from stop to stop by itself, for ever, and the switch presses what
// has it. A stop is a button, or a data-group of them. The switch is Space, Enter, or a click on
// anything but a control. While a button has data-hold, the focus waits there.
import { element, onPress, setText } from "./dom.js";

const STOPS = "button, [data-group]";
const STEP_SECONDS = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 10];
/** A hand that shakes presses twice. */
const BOUNCE_MS = 250;

let isOn = false;
let seconds = Number(localStorage.getItem("scan-seconds")) || 1.5;
let timer = 0;
let lastPress = -Infinity;
/** @type {Element} the last to have the focus, though it may have lost it since */
let place = document.body;

export const isScanning = () => isOn;

const scope = () => document.querySelector("dialog[open]") ?? document.body;

/** @param {Element} stop */
const groupOf = (stop) => stop.parentElement?.closest("[data-group]") ?? scope();

/**
 * @param {Element} group
 * @returns {HTMLElement[]}
 */
function stopsIn(group) {
  const all = /** @type {HTMLElement[]} */ ([...group.querySelectorAll(STOPS)]);
  return all.filter((stop) => stop.offsetParent !== null && groupOf(stop) === group);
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
  if (isOn) timer = setTimeout(step, 1000 * seconds * steps);
}

function step() {
  const held = document.querySelector("[data-hold]");
  const group = groupOf(place);
  const stops = stopsIn(group);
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
  if (performance.now() - lastPress < BOUNCE_MS) return;
  lastPress = performance.now();
  const stop = document.querySelector("[data-hold]") ?? document.activeElement;
  wait();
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
      ? `Press your switch when the frame is on what you want. It moves every ${seconds} s. Escape stops it.`
      : "Do you use one switch? Press it before anything else on this page, and scanning starts.",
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
  if (event.key === "Escape" && isOn && scope() === document.body) setScanning(false);
  if (event.key !== " " && event.key !== "Enter") return;
  const isFirstAct = place === document.body;
  if (!isOn && !isFirstAct) return;
  event.preventDefault();
  if (event.type === "keyup" || event.repeat) return;
  if (isOn) return press();
  setScanning(true);
  step();
}

export function setUpScanning() {
  for (const type of /** @type {const} */ (["keydown", "keyup"]))
    document.addEventListener(type, onKey, true);
  document.addEventListener("focusin", (event) => {
    if (event.target instanceof Element) place = event.target;
    wait();
  });
  for (const type of ["mousedown", "click"]) {
    document.addEventListener(
      type,
      (event) => {
        if (
          !isOn ||
          !(event.target instanceof Element) ||
          event.target.closest("button, textarea, input, a")
        )
          return;
        event.preventDefault();
        if (type === "click") press();
      },
      true,
    );
  }
  onPress("scan-toggle", () => setScanning(!isOn));
  onPress("scan-slower", () => changePace(1));
  onPress("scan-faster", () => changePace(-1));
  setScanning(localStorage.getItem("scanning") === "true");
}
