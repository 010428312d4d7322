import { element } from "../../editor/dom.ts";

/** A copy that looks as the element does now, and does nothing. */
export function stillCopy(shown: Element): Element {
  const copy = shown.cloneNode(true) as Element;
  const canvases = shown.querySelectorAll("canvas");
  for (const [index, blank] of copy.querySelectorAll("canvas").entries()) {
    blank.replaceWith(pictureOf(canvases[index] as HTMLCanvasElement));
  }
  for (const input of copy.querySelectorAll("input")) {
    input.defaultValue = input.type === "password" ? "" : input.value;
    input.defaultChecked = input.checked;
  }
  for (const text of copy.querySelectorAll("textarea")) text.defaultValue = text.value;
  // A clone of a `select` goes back to the option that its markup has.
  const options = shown.querySelectorAll("option");
  for (const [index, option] of copy.querySelectorAll("option").entries()) {
    option.defaultSelected = options[index]?.selected ?? false;
  }
  for (const script of copy.querySelectorAll("script")) script.remove();
  for (const player of copy.querySelectorAll("[autoplay]")) player.removeAttribute("autoplay");
  return copy;
}

function pictureOf(canvas: HTMLCanvasElement): Node | string {
  try {
    return element("img", { src: canvas.toDataURL(), width: canvas.clientWidth || canvas.width, alt: "" });
  } catch {
    // `toDataURL` throws for a canvas that has a picture from another origin in it.
    return "";
  }
}
