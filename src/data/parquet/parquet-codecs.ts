/** Apart, since they are four times the size of the reader, and most files need only its own Snappy. */
import type { Compressors } from "hyparquet";
import { decompressBrotli, decompressLz4, decompressLz4Raw, decompressZstd } from "hyparquet-compressors";
import { gunzipSync } from "fflate";

export const codecs: Compressors = {
  GZIP: (input, length) => gunzipSync(input, { out: new Uint8Array(length) }),
  ZSTD: (input) => decompressZstd(input),
  BROTLI: decompressBrotli,
  LZ4: decompressLz4,
  // The library fails on an empty page, as of a column that has only nulls.
  LZ4_RAW: (input, length) => (length === 0 ? new Uint8Array() : decompressLz4Raw(input, length)),
};
