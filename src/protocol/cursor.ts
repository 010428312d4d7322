/** Jupyter counts code points, where JavaScript counts UTF-16 units. They differ after any emoji. */

export function toOffset(text: string, codePoints: number): number {
  return [...text].slice(0, Math.max(0, codePoints)).join("").length;
}

export function toCodePoints(text: string, offset: number): number {
  return [...text.slice(0, offset)].length;
}
