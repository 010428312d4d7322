import common from "../../editor/frame.css";
import css from "./cell.css";

/** A constructed sheet needs no `style-src 'unsafe-inline'`. */
export const sheet = new CSSStyleSheet();
sheet.replaceSync(common + css);

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const followers = new Set<() => void>();
const refresh = (): void => followers.forEach((follow) => follow());
systemIsDark.addEventListener("change", refresh);
// Sites switch themes by an attribute on one of these.
const observer = new MutationObserver(refresh);
for (const root of [document.documentElement, document.body]) observer.observe(root, { attributes: true });

/** Matches the page around `host`, or the system where the page has no background. Returns a function to stop. */
export function followTheme(host: HTMLElement, frame: HTMLElement): () => void {
  const follow = (): void => void frame.classList.toggle("dark", isDarkBehind(host.parentElement));
  follow();
  followers.add(follow);
  return () => followers.delete(follow);
}

const pixel = new OffscreenCanvas(1, 1).getContext("2d", {
  willReadFrequently: true,
}) as OffscreenCanvasRenderingContext2D;

function isDarkBehind(box: HTMLElement | null): boolean {
  if (!box) {
    return systemIsDark.matches || /^(only )?dark$/.test(getComputedStyle(document.documentElement).colorScheme);
  }
  // Painted, since a colour may be given in any space.
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = getComputedStyle(box).backgroundColor;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return alpha < 128 ? isDarkBehind(box.parentElement) : 0.3 * red + 0.6 * green + 0.1 * blue < 128;
}
