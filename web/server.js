// The routes of serve/page/.
import { fromServer, t } from "./language.js";

/**
 * @typedef {object} Take
 * @property {string} id
 * @property {string} text
 * @property {boolean} isFixed it is only listed or linked in the home, so it cannot be deleted
 * @property {boolean} wasTrainedOn so only starting afresh can unlearn it
 * @typedef {object} Overview
 * @property {Take[]} takes the oldest first
 * @property {Take[]} deleted those in the bin
 * @property {Take[]} untyped those that have no text yet
 * @property {string[]} skipped prompts
 * @property {string} phrases
 * @property {boolean | null} keepsSentences null until the speaker has said
 * @property {boolean} learnsWhenIdle
 * @property {boolean} saysPrompts
 * @property {string} voice as sound.js names it; or "" for the default
 * @property {number} voiceRate
 * @property {string[]} serverVoices
 * @property {boolean} saysSureSentences
 * @property {boolean} waitsForStop
 * @property {boolean} takesAnyVoice
 * @property {boolean} knowsVoice it can tell the speaker from somebody else
 * @property {boolean} hasProfile one that can be read, and has had training
 * @property {boolean} hasReport
 * @property {string[]} earlierProfiles the newest first
 * @property {boolean} mustStartAfresh a take that it was trained on has been deleted
 * @property {boolean} hasGivenProfile
 * @property {boolean} hasNewTakes
 * @property {boolean} needsDownload
 * @property {boolean} offersStronger whether other models would do better on this computer
 * @property {number} secondsToLearn roughly; 0 if that is not known
 * @property {string} fault why meant cannot listen, unless it needs a download; or ""
 * @property {string} profileFault why the profile cannot be read; or ""
 * @property {string[]} damagedFiles those that were set aside
 * @property {string} folder
 * @typedef {Record<string, string | Blob | Blob[]>} Fields
 */

/** Tells of a request that met a "locked" server, a "silent" one, or one that knows "nobody" by our id. */
export const troubles = new EventTarget();

const NOT_ANSWERING = t("meant is not answering. Start it again, and this page will go on");

/** @param {string} token */
export function keepToken(token) {
  // Unlike a cookie, this never goes to another port of the same computer.
  localStorage.setItem("token", token);
}

/** Each window has its own, so a new one never opens on somebody else's data. */
export const personId = () => sessionStorage.getItem("person") ?? "";

/** @param {string} id */
export const keepPersonId = (id) => sessionStorage.setItem("person", id);

/** A WebSocket can carry no headers, so these stand for them. */
export function subprotocols() {
  /** @param {string} text */
  const escaped = (text) => text.replace(/\W/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  const token = localStorage.getItem("token");
  const key = token ? [`openai-insecure-api-key.${escaped(token)}`] : [];
  return ["realtime", `meant-person.${escaped(personId())}`, ...key];
}

/**
 * With fields it is a POST. If it fails, the server may still have done it.
 * @param {string} route
 * @param {Fields} [fields]
 * @param {AbortSignal} [signal]
 */
export async function request(route, fields, signal) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields ?? {})) {
    for (const each of [value].flat()) form.append(name, each);
  }
  const token = localStorage.getItem("token");
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  headers.set("Meant-Person", personId());
  let reply, body;
  try {
    reply = await fetch(`api/${route}`, {
      headers,
      signal,
      ...(fields && { method: "POST", body: form }),
    });
    body = await reply.blob();
  } catch {
    if (!signal?.aborted) troubles.dispatchEvent(new Event("silent"));
    throw new Error(NOT_ANSWERING);
  }
  if (reply.ok) return { body, headers: reply.headers };
  if (reply.status === 401) {
    troubles.dispatchEvent(new Event("locked"));
    throw new Error(token ? t("that token is not the right one") : "");
  }
  if (body.type.startsWith("application/json")) {
    const { code, message } = JSON.parse(await body.text()).error;
    if (code === "no_person") troubles.dispatchEvent(new Event("nobody"));
    throw new Error(fromServer(message));
  }
  // A proxy has answered in its place.
  troubles.dispatchEvent(new Event("silent"));
  throw new Error(NOT_ANSWERING);
}

/**
 * @param {string} route
 * @param {Fields} [fields]
 * @param {AbortSignal} [signal]
 */
export const call = async (route, fields, signal) =>
  JSON.parse(await (await request(route, fields, signal)).body.text());

/** @returns {Promise<Overview>} */
export const overview = () => call("overview");
