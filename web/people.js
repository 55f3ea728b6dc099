// People: who is using meant, and adding or importing somebody.
import { element, make, setStatus, setText } from "./dom.js";
import { edit } from "./editor.js";
import { onFiles, onPress } from "./presses.js";
import { call, keepPersonId, personId } from "./server.js";

/** @typedef {{id: string, name: string}} Person */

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

onPress("add-person", async () => {
  let added = "";
  await edit(
    { title: "The new person’s name", name: "new person", text: "", rows: 1 },
    async (name) => {
      added = (await call("add-person", { name })).id;
    },
  );
  if (added) become(added);
});

onPress("rename-person", async () => {
  await edit({ title: "Your name", name: "name", text: myName(), rows: 1 }, (name) =>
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
        `Importing: ${Math.floor((100 * offset) / (file.size + 1))}% done.`,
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
