import Anser from "anser";

/** A stretch of text in one style. Its classes are like `ansi-red ansi-bold`. */
export interface StyledText {
  text: string;
  className: string;
}

/** Reads a terminal's colour codes. Colours beyond the sixteen, and backgrounds, would not suit every theme. */
export function readAnsi(text: string): StyledText[] {
  if (!text.includes("\u001b")) return [{ text, className: "" }];
  return Anser.ansiToJson(text, { use_classes: true, remove_empty: true }).map(({ content, fg, decorations }) => ({
    text: content,
    className: [fg?.replace("bright-", ""), ...decorations.map((name) => `ansi-${name}`)].filter(Boolean).join(" "),
  }));
}

/** Text as a terminal leaves it, where `\r` goes back to the start of the line, as in `10%\r20%`. */
export function applyReturns(text: string): string {
  if (!text.includes("\r")) return text;
  // With codes among the characters, their places are not known, and one of the codes likely clears the line.
  const overwrite = (line: string, next: string): string =>
    next && (line + next).includes("\u001b") ? next : next + line.slice(next.length);
  return text
    .split("\n")
    .map((line) => line.split("\r").reduce(overwrite))
    .join("\n");
}
