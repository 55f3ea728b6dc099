// Speech on its way to the server, over its Realtime stream. The sound is kept until the server has
// answered for it, and is sent again if the server goes away or hangs.
import { call, subprotocols } from "./server.js";
import { asPcm, asWav } from "./wav.js";

/**
 * @typedef {object} HeardWord
 * @property {string} text
 * @property {number} confidence
 * @property {string[]} others
 * @typedef {object} Heard a sentence; see serve/dictation_json.h
 * @property {HeardWord[]} words
 * @property {number} confidence
 * @property {string[]} others
 * @property {string} reason why there are no words
 * @property {string[]} warnings
 * @typedef {object} Turn what the server made of the sound between two pauses
 * @property {string} [phrase] what the speaker knows the command as
 * @property {"speech" | "draft" | "sentence" | "command" | "another voice" | "not understood" | "take" | "nothing"} kind
 * @property {string} text
 * @property {"other" | "unknown" | "speaker"} talker
 * @property {boolean} isShared another person's turn was left out of it
 * @property {boolean} startsWithName
 * @property {string} command
 * @property {string} mark
 * @property {number} pick
 * @property {Blob} sound
 * @property {boolean} isLate it was said while the server was away
 * @typedef {Turn & Heard} Said
 * @typedef {object} Settings
 * @property {boolean} endsAtPauses
 * @property {boolean} takesAnyVoice
 * @property {boolean} hasMetSpeaker
 * @property {"awake" | "asleep" | "teaching"} mode
 * @property {string} prompt
 */

const SENDS_A_SECOND = 10;
const TICK_MS = 1000;
/** A server that has answered none of so many pings has hung. */
const MOST_PINGS = 6;

export class Stream {
  /** @type {Float32Array[]} */
  chunks = [];
  /** @type {Float32Array[]} those that do not yet make a chunk */
  blocks = [];
  // Places in the sound, in samples.
  chunksStart = 0;
  end = 0;
  settled = 0;
  socketStart = 0;
  lateUntil = 0;

  /** @type {WebSocket | null} */
  socket = null;
  pings = 0;
  isAway = false;
  /** Why the server has refused, if it has. */
  fault = "";
  /** @type {(() => void) | null} set once there is no more sound */
  finished = null;

  /**
   * @param {number} rate
   * @param {Settings} settings
   * @param {(said: Said) => void} onSaid
   * @param {() => void} onAwayOrBack
   */
  constructor(rate, settings, onSaid, onAwayOrBack) {
    this.rate = rate;
    this.settings = settings;
    this.onSaid = onSaid;
    this.onAwayOrBack = onAwayOrBack;
    this.timer = setInterval(() => this.tick(), TICK_MS);
    this.connect();
  }

  connect() {
    const address = new URL("api/realtime", location.href.replace(/^http/, "ws"));
    const socket = (this.socket = new WebSocket(address, subprotocols()));
    this.pings = 0;
    socket.onopen = () => {
      this.socketStart = this.settled;
      this.sendSettings(true);
      for (const chunk of this.between(this.settled, this.end)) this.sendSound(chunk);
      if (this.finished) this.send("input_audio_buffer.commit");
    };
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = () => this.drop();
  }

  disconnect() {
    if (!this.socket) return;
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
    this.socket = null;
  }

  drop() {
    this.disconnect();
    this.lateUntil = Math.max(this.lateUntil, this.end);
    if (this.isAway) return;
    this.isAway = true;
    this.onAwayOrBack();
    // A browser does not tell why a WebSocket was refused.
    call("overview").then(
      ({ fault }) => {
        this.fault ||= fault;
        if (this.isAway) this.onAwayOrBack();
      },
      () => {},
    );
  }

  tick() {
    if (!this.socket) this.connect();
    else if (++this.pings > MOST_PINGS) this.drop();
    else this.send("meant.ping");
  }

  /** @param {string} type */
  send(type, fields = {}) {
    if (this.socket?.readyState === WebSocket.OPEN)
      this.socket.send(JSON.stringify({ type, ...fields }));
  }

  /** @param {Float32Array} chunk */
  sendSound(chunk) {
    const bytes = new Uint8Array(asPcm([chunk]).buffer);
    this.send("input_audio_buffer.append", { audio: btoa(String.fromCharCode(...bytes)) });
  }

  /** @param {boolean} withMode which the server also changes by itself */
  sendSettings(withMode) {
    const { endsAtPauses, prompt, mode, ...meant } = this.settings;
    const input = {
      format: { type: "audio/pcm", rate: this.rate },
      transcription: { prompt },
      turn_detection: endsAtPauses ? { type: "server_vad" } : null,
    };
    const session = { type: "transcription", audio: { input } };
    this.send("session.update", {
      session: { ...session, meant: { ...meant, ...(withMode && { mode }) } },
    });
  }

  /** @param {Partial<Settings>} changes */
  change(changes) {
    Object.assign(this.settings, changes);
    this.sendSettings("mode" in changes);
  }

  /** @param {{type: string, settled: number, start: number, end: number, error: {message: string}} & Said} event */
  receive(event) {
    /** @param {number} seconds */
    const placeOf = (seconds) => this.socketStart + Math.round(seconds * this.rate);
    this.pings = 0;
    if (event.type === "error") this.fault = event.error.message;
    if (event.type === "meant.pong") this.settle(placeOf(event.settled));
    // Only work that was done shows that it is back, since it may yet refuse the sound.
    if (this.isAway && ["meant.pong", "meant.heard", "meant.finished"].includes(event.type)) {
      this.isAway = false;
      this.fault = "";
      this.onAwayOrBack();
    }
    if (event.type === "meant.finished") {
      this.close();
      this.finished?.();
    }
    if (event.type !== "meant.heard") return;
    const [start, end] = [placeOf(event.start), placeOf(event.end)];
    const isOver = event.kind !== "speech" && event.kind !== "draft";
    const sound = asWav(isOver ? this.between(start, end) : [], this.rate);
    if (isOver) this.settle(end);
    this.onSaid({ ...event, sound, isLate: end <= this.lateUntil });
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  between(start, end) {
    let place = this.chunksStart;
    return this.chunks.flatMap((chunk) => {
      const part = chunk.subarray(Math.max(start - place, 0), Math.max(end - place, 0));
      place += chunk.length;
      return part.length > 0 ? [part] : [];
    });
  }

  /** @param {number} place */
  settle(place) {
    this.settled = Math.min(Math.max(this.settled, place), this.end);
    while (this.chunks[0] && this.chunksStart + this.chunks[0].length <= this.settled)
      this.chunksStart += this.chunks.shift()?.length ?? 0;
  }

  /** @param {Float32Array} block */
  push(block) {
    this.blocks.push(block);
    const length = this.blocks.reduce((sum, each) => sum + each.length, 0);
    if (length >= this.rate / SENDS_A_SECOND) this.flush();
  }

  flush() {
    const samples = Float32Array.from(this.blocks.splice(0).flatMap((block) => [...block]));
    const step = Math.ceil((2 * this.rate) / SENDS_A_SECOND);
    for (let first = 0; first < samples.length; first += step) {
      const chunk = samples.subarray(first, first + step);
      this.chunks.push(chunk);
      this.end += chunk.length;
      this.sendSound(chunk);
    }
    if (this.isAway) this.lateUntil = Math.max(this.lateUntil, this.end);
  }

  /** The samples that the server has not answered for. */
  get owed() {
    return this.end - this.settled;
  }

  owedSound() {
    return asWav(this.between(this.settled, this.end), this.rate);
  }

  /** @returns {Promise<void>} ends when all has been answered for, however long that takes */
  finish() {
    this.flush();
    this.send("input_audio_buffer.commit");
    return new Promise((resolve) => (this.finished = resolve));
  }

  close() {
    clearInterval(this.timer);
    this.disconnect();
  }
}
