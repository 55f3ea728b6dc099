// The speaker's choices for Speak, and teaching it their own ways to say the commands.
import { closesDialog, showDialog } from "./dialogs.js";
import { asSentence, element, make, setStatus, setText } from "./dom.js";
import { t } from "./language.js";
import * as listening from "./listening.js";
import { onPress, onSwitch } from "./presses.js";
import { call, overview } from "./server.js";
import { allVoices, chosenVoice, sayAloud, useVoice } from "./sound.js";

/** @typedef {{name: string, phrase: string, isSpoken: boolean, isTaught: boolean, takesWords: boolean}} Command */

const RATES = [0.5, 0.65, 0.8, 1, 1.2, 1.5, 2];
const TAKES = 3;
const SWITCHES = /** @type {const} */ ([
  ["says-sure", "saysSureSentences"],
  ["waits-for-stop", "waitsForStop"],
  ["any-voice", "takesAnyVoice"],
]);

/** @type {import("./server.js").Overview | undefined} */
let home;
/** @type {{command: Command, takes: Blob[]} | null} */
let lesson = null;

export const saysSureSentences = () => home?.saysSureSentences === true;

/** Puts the choices into effect, as after a dialog that needed others. */
export function applyChoices(given = home) {
  home = given;
  if (!home) return;
  useVoice(home);
  listening.change({ endsAtPauses: !home.waitsForStop, takesAnyVoice: home.takesAnyVoice });
  for (const [id, choice] of SWITCHES) element(id).ariaChecked = String(home[choice]);
  element("says-sure-note").hidden = home.knowsVoice;
  setText("voice-rate", `${Math.round(100 * home.voiceRate)}%`);
  for (const button of element("voice-list").querySelectorAll("button"))
    button.ariaPressed = String(button.value === chosenVoice()?.id);
}

/** @param {import("./server.js").Fields} fields */
async function choose(fields) {
  await call("choose", fields);
  applyChoices(await overview());
}

/** @param {import("./server.js").Fields} fields */
async function chooseAndTry(fields) {
  await choose(fields);
  setStatus("options-status", "");
  sayAloud(t("This is how I sound.")).catch((error) =>
    setStatus("options-status", asSentence(error.message), true),
  );
}

/** @param {number} step */
function changeRate(step) {
  const rate = home?.voiceRate ?? 1;
  const place = RATES.findIndex((each) => each >= rate);
  return chooseAndTry({ voiceRate: String(RATES[place + step] ?? rate) });
}

onPress("show-options", async () => {
  element("voice-list").replaceChildren(
    ...allVoices().map(({ id, label }) =>
      onPress(make("button", { value: id }, label), () => chooseAndTry({ voice: id })),
    ),
  );
  applyChoices();
  setStatus("options-status", "");
  await showDialog("options", () => element("options-close"));
});
onPress("voice-slower", () => changeRate(-1));
onPress("voice-faster", () => changeRate(1));
for (const [id, choice] of SWITCHES) onSwitch(id, (isOn) => choose({ [choice]: String(isOn) }));
closesDialog("options-close");

async function drawCommands() {
  /** @type {Command[]} */
  const commands = await call("commands");
  const hadFocus = element("command-list").contains(document.activeElement);
  element("command-list").replaceChildren(
    ...commands
      .filter(({ takesWords }) => !takesWords)
      .map((command) => {
        const { phrase, isSpoken, isTaught } = command;
        const verb = isTaught ? t("Forget") : t("Teach");
        const button = make("button", { "aria-label": `${verb} ${phrase}` }, verb);
        onPress(button, () => (isTaught ? save(command, []) : teach(command)));
        const note = isTaught
          ? t("or your own sound")
          : isSpoken
            ? ""
            : t("once you have taught it");
        const how = note ? [make("span", { class: "quiet" }, ` ${note}`)] : [];
        return make("li", { class: "item" }, make("p", {}, `“${phrase}”`, ...how), button);
      }),
  );
  if (hadFocus) element("commands-close").focus();
}

/**
 * @param {Command} command
 * @param {Blob[]} takes
 */
async function save({ name, phrase }, takes) {
  try {
    await call("teach", { name, file: takes });
    await drawCommands();
    setStatus(
      "commands-status",
      takes.length > 0
        ? t("Your sound now means “{phrase}”.", { phrase })
        : t("Your sound for “{phrase}” is forgotten.", { phrase }),
    );
  } catch (error) {
    setStatus("commands-status", asSentence(/** @type {Error} */ (error).message), true);
  }
  listening.change({ mode: "awake" });
}

/** @param {Command} command */
async function teach(command) {
  if (!(await listening.start())) return;
  lesson = { command, takes: [] };
  listening.change({ endsAtPauses: true, mode: "teaching" });
  setStatus(
    "commands-status",
    t(
      "Say “{phrase}”, or any word or sound that you want for it. Say it {n} times, with a pause after each.",
      { phrase: command.phrase, n: TAKES },
    ),
  );
}

/** @param {import("./stream.js").Said} said */
export function hearTake({ sound }) {
  if (!lesson) return;
  const { command, takes } = lesson;
  takes.push(sound);
  setStatus(
    "commands-status",
    t("That is {number} of {all}.", { number: takes.length, all: TAKES }) +
      (takes.length < TAKES ? ` ${t("Again, please.")}` : ""),
  );
  if (takes.length < TAKES) return;
  lesson = null;
  void save(command, takes);
}

onPress("show-commands", async () => {
  const wasListening = listening.isOn();
  await drawCommands();
  setStatus("commands-status", "");
  await showDialog("commands", () => element("commands-close"));
  if (lesson) listening.change({ mode: "awake" });
  lesson = null;
  if (!wasListening) await listening.stop();
  applyChoices();
});
closesDialog("commands-close");
