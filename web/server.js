// The routes of serve/page.cc.

/**
 * @typedef {{id: string, text: string}} Take
 * @typedef {object} Overview
 * @property {Take[]} takes the oldest first
 * @property {string} phrases
 * @property {boolean | null} keepsSentences null until the speaker has said
 * @property {boolean} hasProfile
 * @property {boolean} hasGivenProfile
 * @property {boolean} hasNewTakes
 * @property {boolean} needsDownload
 * @property {string} folder
 * @typedef {Record<string, string | Blob>} Fields
 */

export class Locked extends Error {}

/** @param {string} token */
export function keepToken(token) {
  // Unlike a cookie, this never goes to another port of the same computer.
  localStorage.setItem("token", token);
}

/**
 * With fields it is a POST.
 * @param {string} route
 * @param {Fields} [fields]
 */
export async function request(route, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields ?? {})) body.append(name, value);
  const token = localStorage.getItem("token");
  const reply = await fetch(`api/${route}`, {
    headers: token ? { Authorization: `Bearer ${token}` } : {},
    ...(fields && { method: "POST", body }),
  }).catch(() => {
    throw new Error("meant is not answering. Start it again, and then try once more");
  });
  if (reply.status === 401) throw new Locked("that token is not the right one");
  if (!reply.ok) throw new Error((await reply.json()).error.message);
  return reply;
}

/**
 * @param {string} route
 * @param {Fields} [fields]
 */
export const call = async (route, fields) => (await request(route, fields)).json();

/** @returns {Promise<Overview>} */
export const overview = () => call("overview");
