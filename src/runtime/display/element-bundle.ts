import { FOLLOWS_POINTER } from "../../common/compiled-code.ts";
import type { MimeBundle } from "../../common/outputs.ts";
import { svg } from "../api/markup.ts";

const POINTER_NOTE =
  "<div><small>Plot's tips and pointers need the page. To get them, start the cell with <code>%page</code> and end it with <code>root.append(chart)</code>.</small></div>";

/** Gives nothing for a value that is not like a DOM element. */
export function elementBundle(value: object): MimeBundle | undefined {
  const { outerHTML: markup } = value as Partial<Element>;
  if (typeof markup !== "string") return undefined;
  const html = followsPointer(value as Element) ? markup + POINTER_NOTE : markup;
  // As HTML, a drawing takes its `currentColor` from the theme.
  return /^\s*<svg/.test(markup)
    ? { ...svg(markup), "text/html": html }
    : { "text/html": html, "text/plain": "[HTML]" };
}

/** A plot with a legend or a title is a `figure` around its drawing. */
function followsPointer(element: Element): boolean {
  const drawings = element.localName === "figure" ? [...element.children] : [element];
  return drawings.some((drawing) => Symbol.for(FOLLOWS_POINTER) in drawing);
}
