// Runs before the page. It lets a test choose what the microphone hears, and break it or the server.
window.mishaps = {
  /** The next recording, whole and at once: 16 bits at 16 kHz in base 64, so many times over. */
  sound: "",
  times: 1,
  /** Gives the open microphone more. */
  hear: null,
  /** "", "asks" until answer() is called, or the name of an error. */
  microphone: "",
  /** By the start of a route's name: "down", "full", "loses reply", or "slow" until answer(). */
  server: {},
  /** Added to the clock by which the page tells two presses from one. */
  skippedMs: 0,
  requests: 0,
  tracks: [],
  context: null,
  waiting: [],
  answer: () => mishaps.waiting.splice(0).forEach((resolve) => resolve()),
};

{
  const answered = () => new Promise((resolve) => mishaps.waiting.push(resolve));

  const now = performance.now.bind(performance);
  performance.now = () => now() + mishaps.skippedMs;

  const getUserMedia = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
  MediaDevices.prototype.getUserMedia = async (wishes) => {
    if (mishaps.microphone === "asks") await answered();
    else if (mishaps.microphone) throw new DOMException("", mishaps.microphone);
    const stream = await getUserMedia(wishes);
    mishaps.tracks.push(...stream.getTracks());
    return stream;
  };

  window.AudioContext = class extends AudioContext {
    constructor() {
      super({ sampleRate: 16000 });
      mishaps.context = this;
    }
  };

  window.AudioWorkletNode = class extends AudioWorkletNode {
    get port() {
      const port = super.port;
      return {
        set onmessage(receive) {
          port.onmessage = () => {
            port.onmessage = null;
            mishaps.hear = (sound) => {
              const bytes = Uint8Array.from(atob(sound), (each) => each.charCodeAt(0));
              receive({ data: Float32Array.from(new Int16Array(bytes.buffer), (n) => n / 32767) });
            };
            for (let n = 0; n < mishaps.times; n++) mishaps.hear(mishaps.sound);
          };
        },
      };
    }
  };

  const realFetch = fetch;
  window.fetch = async (address, options) => {
    const fault = Object.entries(mishaps.server).find(([route]) =>
      address.startsWith(`api/${route}`),
    )?.[1];
    if (fault === "down") throw new TypeError("no connection");
    if (fault === "full")
      return Response.json({ error: { message: "the disk is full" } }, { status: 500 });
    if (fault === "slow") await answered();
    mishaps.requests++;
    const reply = await realFetch(address, options).finally(() => mishaps.requests--);
    if (fault === "loses reply" && options.method === "POST") throw new TypeError("no reply");
    return reply;
  };
}
