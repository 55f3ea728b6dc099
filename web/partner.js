// The last sentence, as large as the screen allows, for the person opposite.
import { closesDialog, showDialog } from "./dialogs.js";
import { element, find, setText } from "./dom.js";
import * as message from "./message.js";
import { onPress, onSwitch } from "./presses.js";
import { textOf } from "./words.js";

const dialog = find("large", HTMLDialogElement);
const side = element("large-text");

/** The largest letters at which it all fits with no word broken. */
function fit() {
  let [least, most] = [14, Math.min(side.clientHeight, side.clientWidth) / 2.5];
  while (most - least > 1) {
    const size = (least + most) / 2;
    side.style.fontSize = `${size}px`;
    if (side.scrollWidth > side.clientWidth || side.scrollHeight > side.clientHeight) most = size;
    else least = size;
  }
  side.style.fontSize = `${least}px`;
}

function draw() {
  const last = message.sentences().at(-1);
  // A closed dialog must not hold what has been cleared.
  const text = last && dialog.open ? textOf(last) : "";
  setText("large-text", text);
  setText("large-own", text);
  fit();
}

async function showPartner() {
  // Where the browser will not, the dialog still fills its window.
  await document.documentElement.requestFullscreen?.().catch(() => {});
  await showDialog("large", () => element("large-say"));
  if (document.fullscreenElement) await document.exitFullscreen();
}

export const closePartner = () => dialog.close();

new ResizeObserver(draw).observe(side);
message.changes.addEventListener("change", draw);
onPress("enlarge", showPartner);
onSwitch("large-turn", (isOn) => {
  element("large-turn").ariaChecked = String(isOn);
  dialog.classList.toggle("turned", isOn);
});
closesDialog("large-close");
