/**
 * One channel of 16 bits.
 * @param {Float32Array[]} blocks
 * @param {number} rate
 */
export function asWav(blocks, rate) {
  const length = blocks.reduce((sum, block) => sum + block.length, 0);
  const wav = new DataView(new ArrayBuffer(44 + 2 * length));
  const header = "RIFF....WAVEfmt " + ".".repeat(20) + "data";
  for (let at = 0; at < header.length; at++) wav.setUint8(at, header.charCodeAt(at));
  const pcmInOneChannel = 0x10001;
  const twoBytesOf16Bits = 0x100002;
  [16, pcmInOneChannel, rate, 2 * rate, twoBytesOf16Bits].forEach((field, n) =>
    wav.setUint32(16 + 4 * n, field, true),
  );
  wav.setUint32(4, wav.byteLength - 8, true);
  wav.setUint32(40, 2 * length, true);
  let at = 42;
  for (const block of blocks) {
    for (const sample of block)
      wav.setInt16((at += 2), Math.round(32767 * Math.max(-1, Math.min(1, sample))), true);
  }
  return new Blob([wav], { type: "audio/wav" });
}
