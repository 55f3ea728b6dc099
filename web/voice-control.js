// Working Speak's buttons by voice: by their names, or by moving the focus and pressing.
import { element } from "./dom.js";
import { moveTo, pressStop, stopsAround } from "./scanning.js";
import { plain } from "./words.js";

/** The other views have no ear, so the speaker could not come back from them. */
const scope = () => document.querySelector("dialog[open]") ?? element("speak");

/** @param {HTMLElement} button */
const namesOf = (button) =>
  [button.ariaLabel, button.firstChild?.textContent].map((name) => plain(name ?? ""));

/**
 * Returns whether there is such a button. Of words that are alike, it is the last.
 * @param {string[]} wordings "press" and its name, the likeliest first
 */
export function pressByName(wordings) {
  const buttons = [...scope().querySelectorAll("button")]
    .filter((each) => each.offsetParent)
    .reverse();
  for (const wording of wordings) {
    const name = plain(wording.replace(/^\S+/u, ""));
    const button = buttons.find((each) => name !== "" && namesOf(each).includes(name));
    if (!button) continue;
    moveTo(button);
    button.click();
    return true;
  }
  return false;
}

/** @param {1 | -1} direction past the end of a group, it goes to the group itself */
export function stepFocus(direction) {
  document.body.classList.add("steered");
  const focus = document.activeElement ?? document.body;
  const { group, stops } = stopsAround(focus, scope());
  const side = direction > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  if (direction < 0) stops.reverse();
  const next = stops.find((stop) => focus.compareDocumentPosition(stop) === side);
  moveTo(next ?? (group === scope() ? stops[0] : /** @type {HTMLElement} */ (group)));
}

export function pressFocused() {
  const focus = document.activeElement;
  // It is there after the first press, and a slip must not turn off the microphone.
  const isChosen = document.body.classList.contains("steered") && scope().contains(focus);
  if (isChosen) pressStop(focus);
  return isChosen;
}
