export interface PageCellSetup {
  /** The script's name in stack traces. */
  name: string;
  label: string;
}

/** Runs in the page, sent as source, so it may use nothing from outside itself. */
export function startPageCell(
  output: HTMLElement,
  { name, label }: PageCellSetup,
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

  const shown = new Set<string>();
  const show = (error: unknown): void => {
    const text = `${label}: ${String(error)}`;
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
