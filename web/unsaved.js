// Recordings that the server has not confirmed. The browser keeps them, so they outlast a reload.
import { guardLeaving } from "./dom.js";

/**
 * @typedef {object} Unsaved
 * @property {string} key
 * @property {string} folder the home that it is for, since another may be served here later
 * @property {ArrayBuffer} wav
 * @property {string} text
 * @property {string} replaces
 * @property {string} trouble why it ended by itself
 */

const STORE = "unsaved takes";

/** @type {Map<string, Unsaved>} those that the browser would not store, as when its disk is full */
const inMemory = new Map();

guardLeaving(() => inMemory.size > 0);

/**
 * Ends when the change is on disk.
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} use
 * @returns {Promise<T>}
 */
function inStore(use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("meant", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "key" });
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, "readwrite");
      const request = use(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

/**
 * @param {Omit<Unsaved, "key">} recording
 * @returns {Promise<Unsaved>}
 */
export async function holdUnsaved(recording) {
  const held = { ...recording, key: `${new Date().toISOString()} ${crypto.randomUUID()}` };
  inMemory.set(held.key, held);
  await inStore((store) => store.put(held)).then(
    () => inMemory.delete(held.key),
    () => {},
  );
  return held;
}

/**
 * The oldest first.
 * @param {string} folder
 * @returns {Promise<Unsaved[]>}
 */
export async function allUnsaved(folder) {
  const stored = await inStore((store) => store.getAll()).catch(() => []);
  return [...stored, ...inMemory.values()].filter((each) => each.folder === folder);
}

/** @param {Unsaved} recording */
export async function dropUnsaved({ key }) {
  if (!inMemory.delete(key)) await inStore((store) => store.delete(key));
}
