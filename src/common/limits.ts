/** docs/limits.md states these. Sizes count characters. */
export const LIMITS = {
  cell: 2_000_000,
  /** Of brackets within brackets. */
  nesting: 200,
  /** What one cell may print. */
  printed: 20_000_000,
  /** One rich output or comm message, in either direction. */
  message: 100_000_000,
};
