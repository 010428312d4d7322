/** docs/limits.md states these. Sizes count characters. */
export const LIMITS = {
  cell: 2_000_000,
  /** Of brackets within brackets. */
  nesting: 200,
  /** A type check is given up once it is past both `ms` and `steps`, or past `longestMs`. */
  check: { ms: 1500, steps: 1_500_000, longestMs: 20_000 },
  /** What one cell may print. */
  printed: 20_000_000,
  /** One rich output or comm message, in either direction. */
  message: 100_000_000,
};
