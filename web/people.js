// People: who is using meant, and adding or importing somebody.
import { usualWriting } from "./catalogue.js";
import { element, make, setStatus, setText } from "./dom.js";
import { edit } from "./editor.js";
import { TRANSLATED, t, useWriting, writing } from "./language.js";
import { onFiles, onPress } from "./presses.js";
import { call, keepPersonId, personId } from "./server.js";
import { capitalised } from "./words.js";

/** @typedef {{id: string, name: string, hasSpeech: boolean, writing: import("./catalogue.js").Writing}} Person */

/** Well within what the server takes in one request. */
const PIECE_BYTES = 8 << 20;

/** @type {Person | undefined} */
let me;

export const myName = () => me?.name ?? "";

/**
 * Loading the page anew leaves nothing of the last person in it.
 * @param {string} id
 */
export function become(id) {
  keepPersonId(id);
  location.reload();
}

/** Returns whether it is known whose window this is. A person who is alone need not say. */
export async function findPerson() {
  /** @type {Person[]} */
  const people = await call("people");
  if (!personId() && people.length === 1) keepPersonId(people[0]?.id ?? "");
  me = people.find(({ id }) => id === personId());
  // The page is then loading anew.
  if (me && !useWriting(me.writing)) await new Promise(() => {});
  element("languages").hidden = me?.hasSpeech ?? true;
  setText("whose", me?.name ?? "");
  element("people-list").replaceChildren(
    ...people.map(({ id, name }) =>
      onPress(make("button", { "aria-pressed": String(id === me?.id) }, name), () => become(id)),
    ),
  );
  element("rename-person").hidden = !me;
  return me !== undefined;
}

export async function showPeople() {
  setText("people-status", "");
  await findPerson();
}

/**
 * Each is named in itself, for somebody who cannot read the present one.
 * @param {string} language
 */
function languageButton(language) {
  const name = new Intl.DisplayNames(language, { type: "language" }).of(language) ?? language;
  const attributes = { lang: language, "aria-pressed": String(language === writing.tag) };
  return onPress(make("button", attributes, capitalised(name)), async () => {
    await call("language", { language });
    await findPerson();
  });
}

element("language-list").append(
  ...[...new Set([...TRANSLATED, usualWriting.tag, writing.tag])].map(languageButton),
);

onPress("add-person", async () => {
  let added = "";
  await edit(
    { title: t("The new person’s name"), name: "new person", text: "", rows: 1 },
    async (name) => {
      added = (await call("add-person", { name })).id;
    },
  );
  if (added) become(added);
});

onPress("rename-person", async () => {
  await edit({ title: t("Your name"), name: "name", text: myName(), rows: 1 }, (name) =>
    call("rename", { name }),
  );
  await findPerson();
});

onPress("import", () => element("import-file").click());

onFiles("import-file", async ([file]) => {
  if (!file) return;
  const upload = crypto.randomUUID().replaceAll("-", "");
  try {
    for (let offset = 0; ; offset += PIECE_BYTES) {
      setStatus(
        "people-status",
        t("Importing: {percent}% done.", { percent: Math.floor((100 * offset) / (file.size + 1)) }),
      );
      const last = offset + PIECE_BYTES >= file.size;
      const piece = file.slice(offset, offset + PIECE_BYTES);
      const reply = await call("import", {
        upload,
        offset: String(offset),
        last: String(last),
        file: piece,
      });
      if (last) return become(reply.id);
    }
  } finally {
    setText("people-status", "");
  }
});
