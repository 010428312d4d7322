import { Gunzip } from "fflate";
import { DataError } from "./read-context.ts";
import { checkSize } from "./size-limits.ts";
import type { Pause } from "./work.ts";

/** Small, since it may unpack to a thousand times as much. */
const PIECE = 32_768;
/** No data packs better than this. */
const BEST_RATIO = 1032;

export async function gunzip(bytes: Uint8Array, label: string, pause: Pause): Promise<Uint8Array> {
  // The last four bytes state the size. In a file that was cut off, they are any number.
  const stated = bytes.length < 4 ? 0 : new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  const isCredible = stated <= bytes.length * BEST_RATIO;
  try {
    if (isCredible) checkSize(label, stated, "unpacks to");
  } catch (error) {
    throw new DataError(`${(error as Error).message}. A download that was cut off may also state such a size`);
  }
  const output = new Output(label, isCredible ? stated : 0);
  if (await unpackWithCheck(bytes, output, pause)) return output.bytes();
  const again = new Output(label, 0);
  if (await unpackJoined(bytes, again, pause)) return again.bytes();
  throw new DataError(`${label} is damaged or cut off, so it cannot be unpacked`);
}

class Output {
  readonly #label: string;
  #buffer: Uint8Array;
  #size = 0;

  constructor(label: string, expected: number) {
    this.#label = label;
    this.#buffer = new Uint8Array(expected);
  }

  add(piece: Uint8Array): void {
    const size = this.#size + piece.length;
    checkSize(this.#label, size, "unpacks to");
    if (size > this.#buffer.length) {
      const larger = new Uint8Array(size * 2);
      larger.set(this.bytes());
      this.#buffer = larger;
    }
    this.#buffer.set(piece, this.#size);
    this.#size = size;
  }

  bytes(): Uint8Array {
    return this.#buffer.subarray(0, this.#size);
  }
}

/** The host's own unpacking is the faster, and compares the checksum. */
async function unpackWithCheck(bytes: Uint8Array, output: Output, pause: Pause): Promise<boolean> {
  let at = 0;
  const input = new ReadableStream<BufferSource>({
    pull(stream) {
      if (at < bytes.length) stream.enqueue(new Uint8Array(bytes.subarray(at, (at += PIECE))));
      else stream.close();
    },
  });
  const reader = input.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (;;) {
      const step = await reader.read().catch(() => undefined);
      if (!step || step.done) return step !== undefined;
      output.add(step.value);
      await pause(Math.min(1, at / bytes.length));
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Browsers refuse archives that were joined, as by `cat a.gz b.gz`. Says whether it is such a one. */
async function unpackJoined(bytes: Uint8Array, output: Output, pause: Pause): Promise<boolean> {
  let isJoined = false;
  const stream = new Gunzip((piece) => output.add(piece));
  stream.onmember = () => void (isJoined = true);
  for (let at = 0; at < bytes.length; at += PIECE) {
    try {
      stream.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
    } catch (error) {
      if (error instanceof DataError) throw error;
      return false;
    }
    await pause(at / bytes.length);
  }
  return isJoined;
}
