/** A number rounded for reading. Whole digits are all kept, as far as a number holds them exactly. */
export function roundedText(value: number): string {
  const size = Math.abs(value);
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  if (size > Number.MAX_SAFE_INTEGER) return Number(value.toPrecision(5)).toExponential();
  return String(Number(size < 1 ? value.toPrecision(4) : value.toFixed(size < 1000 ? 4 : 2)));
}

/** For each number of a column, the room after it that puts the decimal points in line, in widths of a digit. */
export function roomAfter(texts: string[]): number[] {
  const widths = texts.map((text) => {
    const digits = /\.(\d+)$/.exec(text)?.[1];
    // The decimal point is about half as wide as a digit.
    return digits ? digits.length + 0.5 : 0;
  });
  const widest = widths.reduce((a, b) => Math.max(a, b), 0);
  return widths.map((width) => widest - width);
}
