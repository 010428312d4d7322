import { sleep } from "../common/deferred.ts";
import { element } from "./dom.ts";

/** A cell that has begun to print, or asks for input, is not hidden for longer than this. */
const STREAMING_MS = 400;
/** A chart is drawn some time after its output has come, and from JupyterLab 4.7 on so is text. */
const DRAWING_MS = 300;

const KEPT = "tsnb-kept-outputs";

const keeping = new WeakMap<HTMLElement, () => void>();
const revealing = new WeakMap<HTMLElement, Promise<void>>();

/** Waits for the last run's outputs to be drawn. A run that began sooner would keep them in view while they are blank. */
export async function whenRevealed(area: HTMLElement): Promise<void> {
  await revealing.get(area);
}

/** A run closes the widgets of the run before, which stay in view with its other outputs. */
export function removeUnlessKept(widget: Element): void {
  if (!widget.closest(`.${KEPT}`)) widget.remove();
}

/**
 * Shows a cell's `old` outputs in place of its output area while the cell runs again, so that nothing flickers. The
 * area has just been emptied of them. It keeps its width, for charts that measure it.
 */
export function keepOutputs(area: HTMLElement, old: Element[], running: Promise<unknown>): void {
  keeping.get(area)?.();
  if (old.length === 0) return;
  const kept = element("div", { className: `${area.className} ${KEPT}`, inert: true }, ...old);
  const style = area.style.cssText;
  area.before(kept);
  // Out of the flow, since JupyterLab lays the two out in a row, where the area would leave no room for the other.
  area.style.cssText += "display:block;position:absolute;height:0;overflow:hidden;visibility:hidden";
  area.style.cssText += `box-sizing:border-box;width:${kept.offsetWidth}px`;

  const reveal = (): void => {
    if (keeping.get(area) !== reveal) return;
    keeping.delete(area);
    firstOutput.disconnect();
    kept.remove();
    area.style.cssText = style;
    area.querySelector<HTMLElement>(".question input, .jp-Stdin-input")?.focus({ preventScroll: true });
  };
  const firstOutput = new MutationObserver(() => {
    if (area.childElementCount === 0) return;
    firstOutput.disconnect();
    setTimeout(reveal, STREAMING_MS);
  });
  const revealOnceDrawn = async (): Promise<void> => {
    const isDrawing = (): boolean =>
      area.querySelector(".jp-RenderedText:empty") !== null ||
      (area.childElementCount > 0 && area.scrollHeight < kept.offsetHeight * 0.8);
    for (const end = performance.now() + DRAWING_MS; isDrawing() && performance.now() < end;) await sleep(10);
    reveal();
  };
  keeping.set(area, reveal);
  firstOutput.observe(area, { childList: true });
  revealing.set(area, running.then(revealOnceDrawn, reveal));
}
