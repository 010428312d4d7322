/** The values that the `tsnb` module exports. Cells may use them without an import. */
export const API_NAMES = ["args", "bench", "cache", "test"] as const;
