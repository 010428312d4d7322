/** From this line and column of the cell's script on, the code is that of `label`: `In[3]:2`, or none of the user's. */
export type Place = [line: number, column: number, label: string];

export interface PageCellSetup {
  /** The script's name in stack traces. */
  name: string;
  label: string;
  places: Place[];
}

/** Runs in the page, sent as source, so it may use nothing from outside itself. */
export function startPageCell(
  output: HTMLElement,
  { name, label, places }: PageCellSetup,
  /** Made on the line before `run`'s code, since front ends differ in where they start counting. */
  landmark: Error,
  run: (root: HTMLElement, signal: AbortSignal) => Promise<void>,
): void {
  const controller = new AbortController();
  const { signal } = controller;
  const root = document.createElement("div");

  // Only a custom element is told when it leaves the page, as it does when the cell is run again or cleared.
  if (!customElements.get("tsnb-sentinel")) {
    customElements.define(
      "tsnb-sentinel",
      class extends HTMLElement {
        disconnectedCallback(): void {
          // A cell that is only being moved is back by then.
          queueMicrotask(() => this.isConnected || this.dispatchEvent(new Event("gone")));
        }
      },
    );
  }
  const sentinel = document.createElement("tsnb-sentinel");
  sentinel.addEventListener("gone", () => controller.abort());
  output.replaceChildren(root, sentinel);

  const framesOf = ({ stack = "" }: Error): number[][] =>
    [...stack.matchAll(new RegExp(`${name}:(\\d+):(\\d+)`, "g"))].map((frame) => frame.slice(1).map(Number));
  const firstLine = framesOf(landmark)[0]?.[0] ?? 0;
  const placeOf = ([line = 0, column = 0]: number[]): string | undefined =>
    places.findLast(([row, start]) => row + firstLine < line || (row + firstLine === line && start <= column))?.[2];

  const shown = new Set<string>();
  const show = (error: unknown): void => {
    const frames = new Set(error instanceof Error ? framesOf(error).map(placeOf).filter(Boolean) : []);
    const text = [String(error), ...(frames.size > 0 ? frames : [label])].join("\n    at ");
    if (signal.aborted || shown.has(text)) return;
    shown.add(text);
    const box = Object.assign(document.createElement("pre"), { textContent: text, role: "alert" });
    box.style.cssText = "padding: 0.5em; white-space: pre-wrap; background: rgb(255 0 0 / 15%)";
    output.append(box);
  };
  const showIfOurs = (error: unknown): void =>
    void (error instanceof Error && error.stack?.includes(name) && show(error));
  addEventListener("error", (event) => showIfOurs(event.error), { signal });
  addEventListener("unhandledrejection", (event) => showIfOurs(event.reason), { signal });
  run(root, signal).catch(show);
}
