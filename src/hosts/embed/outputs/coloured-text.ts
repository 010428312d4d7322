import { applyReturns, readAnsi } from "../../../common/ansi.ts";
import { element } from "../../../editor/dom.ts";

/** Text with its colour codes made into spans. */
export function colouredText(coded: string): DocumentFragment {
  const fragment = new DocumentFragment();
  for (const { text, className } of readAnsi(coded)) {
    fragment.append(className ? element("span", { className }, text) : text);
  }
  return fragment;
}

const LINES_IN_A_BLOCK = 200;
// eslint-disable-next-line regexp/no-super-linear-move -- Where the first part fails, the second takes all the rest.
const BLOCK = new RegExp(`(?:[^\\n]*\\n){${LINES_IN_A_BLOCK}}|[^]+`, "g");

/** Adds text to a stream's element. Long text goes in blocks that are only laid out when they are scrolled to. */
export function appendText(stream: Element, text: string): void {
  for (const [piece] of applyReturns(text).matchAll(BLOCK)) {
    const last = stream.lastElementChild;
    const isOpen = last && (last.textContent.length < LINES_IN_A_BLOCK * 10 || !last.textContent.endsWith("\n"));
    if (last && !isOpen) last.className = "full";
    (isOpen ? last : stream.appendChild(element("div"))).append(colouredText(piece));
  }
}
