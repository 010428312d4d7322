import { element } from "../../../editor/dom.ts";

const COLOURS: Record<string, string> = { 31: "red", 32: "green", 34: "cyan", 36: "cyan", 90: "note" };

/** Text with its colour codes made into spans. Codes that we have no colour for are dropped. */
export function colouredText(text: string): DocumentFragment {
  const fragment = new DocumentFragment();
  // eslint-disable-next-line no-control-regex -- a colour code starts with the escape character
  const pieces = text.split(/\x1b\[([\d;]*)m/);
  for (let index = 0; index < pieces.length; index += 2) {
    const className = COLOURS[pieces[index - 1] ?? ""];
    fragment.append(className ? element("span", { className }, pieces[index] ?? "") : (pieces[index] ?? ""));
  }
  return fragment;
}

const LINES_IN_A_BLOCK = 200;
// eslint-disable-next-line regexp/no-super-linear-move -- Where the first part fails, the second takes all the rest.
const BLOCK = new RegExp(`(?:[^\\n]*\\n){${LINES_IN_A_BLOCK}}|[^]+`, "g");

/** Adds text to a stream's element. Long text goes in blocks that are only laid out when they are scrolled to. */
export function appendText(stream: Element, text: string): void {
  for (const [piece] of text.matchAll(BLOCK)) {
    const last = stream.lastElementChild;
    const isOpen = last && (last.textContent.length < LINES_IN_A_BLOCK * 10 || !last.textContent.endsWith("\n"));
    if (last && !isOpen) last.className = "full";
    (isOpen ? last : stream.appendChild(element("div"))).append(colouredText(piece));
  }
}
