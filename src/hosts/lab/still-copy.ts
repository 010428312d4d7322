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
