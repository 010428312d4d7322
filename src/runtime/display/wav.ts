/** 16-bit PCM, from channels of samples between -1 and 1. Louder ones are clipped. */
export function encodeWav(channels: ArrayLike<number>[], sampleRate: number): Uint8Array {
  if (!Number.isInteger(sampleRate) || sampleRate <= 0) {
    throw new RangeError(`sampleRate must be a positive integer, not ${sampleRate}`);
  }
  const frames = Math.max(...channels.map(({ length }) => length));
  const frameSize = channels.length * 2;
  const view = new DataView(new ArrayBuffer(44 + frames * frameSize));
  const bytes = new Uint8Array(view.buffer);
  bytes.set(new TextEncoder().encode("RIFF....WAVEfmt ....................data"));
  view.setUint32(4, bytes.length - 8, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true);
  view.setUint16(22, channels.length, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameSize, true);
  view.setUint16(32, frameSize, true);
  view.setUint16(34, 16, true);
  view.setUint32(40, frames * frameSize, true);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++) {
      const level = Math.max(-1, Math.min(1, samples[frame] ?? 0));
      view.setInt16(44 + frame * frameSize + channel * 2, Math.round(level * 32767), true);
    }
  });
  return bytes;
}
