import { isAmong, type LineRange } from "./check-options.ts";
import { countOf, type Piece } from "./decode.ts";

/** The same text in pieces of whole lines, which end in `\n` however they were saved. Skipped lines are left empty. */
export function* wholeLines(pieces: Iterable<Piece>, skipped: LineRange[] = []): Iterable<Piece> {
  let [held, heldReturns, line] = ["", "", 1];
  for (const { text: given, progress } of pieces) {
    const raw = heldReturns + given;
    // Their `\n` may be in the next piece.
    heldReturns = progress < 1 ? (/\r\r?$/.exec(raw.slice(-2))?.[0] ?? "") : "";
    const kept = raw.slice(0, raw.length - heldReturns.length);
    const fresh = kept.includes("\r") ? kept.replace(/\r\r?\n|\r/g, "\n") : kept;
    const end = progress < 1 ? fresh.lastIndexOf("\n") + 1 : fresh.length;
    if (end === 0 && progress < 1) {
      held += fresh;
      continue;
    }
    let text = held + fresh.slice(0, end);
    held = fresh.slice(end);
    // DOS ends a file with Ctrl+Z.
    if (progress === 1 && text.endsWith("\u001a")) text = text.slice(0, -1);
    if (skipped.some(([, last]) => last >= line)) {
      const lines = text.split("\n");
      text = lines.map((each, index) => (isAmong(line + index, skipped) ? "" : each)).join("\n");
      line += countOf("\n", text);
    }
    yield { text, progress };
  }
}
