const GAP =
  /^(?:n\.?a\.?|#?n\/a|#na|#(?:div\/0|value|ref|num|null)!|<na>|nan|nat|null|none|nil|\\n|[-–—?.]|--|\.\.|)$/i;

/** Whether a cell stands for a missing value, if its column is not text. */
export function isGap(cell: unknown): boolean {
  return typeof cell === "string" ? GAP.test(cell.trim()) : cell === null || cell === undefined;
}
