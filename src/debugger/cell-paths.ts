import { encodeText } from "../common/text.ts";

/** JupyterLab only shows a path as `Cell [3]` if it has `ipykernel_` in it. No file is there. */
export const CELL_PATHS = { prefix: "/tsnb/as_ipykernel_cells/", suffix: ".ts", seed: 0x7453 };

/** The front end works out the same path from a cell's text. */
export function pathOfCell(text: string): string {
  return CELL_PATHS.prefix + murmur2(encodeText(text), CELL_PATHS.seed) + CELL_PATHS.suffix;
}

function murmur2(bytes: Uint8Array, seed: number): number {
  const mix = (value: number): number => Math.imul(value, 0x5bd1e995);
  const littleEndian = (part: Uint8Array): number => part.reduceRight((sum, byte) => (sum << 8) | byte, 0);
  let hash = seed ^ bytes.length;
  for (let at = 0; at < bytes.length; at += 4) {
    const word = littleEndian(bytes.subarray(at, at + 4));
    hash = at + 4 <= bytes.length ? mix(hash) ^ mix(mix(word) ^ (mix(word) >>> 24)) : mix(hash ^ word);
  }
  hash = mix(hash ^ (hash >>> 13));
  return (hash ^ (hash >>> 15)) >>> 0;
}
