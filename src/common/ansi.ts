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
