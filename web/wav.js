const HEADER_BYTES = 44;

/** @param {Float32Array[]} blocks */
export function asPcm(blocks) {
  const pcm = new Int16Array(blocks.reduce((sum, block) => sum + block.length, 0));
  let at = 0;
  for (const block of blocks) {
    for (const sample of block) pcm[at++] = Math.round(32767 * Math.max(-1, Math.min(1, sample)));
  }
  return pcm;
}

/**
 * One channel of 16 bits.
 * @param {Float32Array[]} blocks
 * @param {number} rate
 */
export function asWav(blocks, rate) {
  const pcm = asPcm(blocks);
  const header = new DataView(new ArrayBuffer(HEADER_BYTES));
  const letters = "RIFF....WAVEfmt " + ".".repeat(20) + "data";
  for (let at = 0; at < letters.length; at++) header.setUint8(at, letters.charCodeAt(at));
  const pcmInOneChannel = 0x10001;
  const twoBytesOf16Bits = 0x100002;
  [16, pcmInOneChannel, rate, 2 * rate, twoBytesOf16Bits].forEach((field, n) =>
    header.setUint32(16 + 4 * n, field, true),
  );
  header.setUint32(4, HEADER_BYTES + pcm.byteLength - 8, true);
  header.setUint32(40, pcm.byteLength, true);
  return new Blob([header, pcm], { type: "audio/wav" });
}

/** @param {ArrayBuffer} wav from asWav */
export const fromWav = (wav) => ({
  rate: new DataView(wav).getUint32(24, true),
  samples: Float32Array.from(new Int16Array(wav, HEADER_BYTES), (sample) => sample / 32767),
});
