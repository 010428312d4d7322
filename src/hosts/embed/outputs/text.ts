import { element } from "../dom.ts";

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
