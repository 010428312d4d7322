import { sleep } from "../../common/deferred.ts";
import { createQueue } from "../../common/queue.ts";
import type { CellView } from "./cell-view.ts";
import { type CellElement, type EmbedSettings, sessionCells } from "./page-cells.ts";

const inTurn = createQueue();

/** Gives each step a task of its own, so that a page with many cells keeps answering. */
function inOwnTask<T>(step: () => T | Promise<T>): Promise<T> {
  return inTurn(() => sleep(0).then(step));
}

let loading: Promise<typeof import("./cell-view.ts")> | undefined;

async function loadEditor(): NonNullable<typeof loading> {
  await inOwnTask(() => import("@codemirror/view"));
  await inOwnTask(() => import("./highlighting.ts"));
  return inOwnTask(() => import("./cell-view.ts"));
}

async function createView(cell: CellElement<CellView>, settings: EmbedSettings): Promise<CellView> {
  const { CellView } = await (loading ??= loadEditor());
  const view = await inOwnTask(() => new CellView(cell, settings));
  await inOwnTask(() => view.enhance());
  return view;
}

export function defineCellElement(settings: EmbedSettings): void {
  if (customElements.get("tsnb-cell")) return;
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) void arrive(target as CellElement<CellView>);
      }
    },
    { rootMargin: "400px" },
  );

  async function arrive(cell: CellElement<CellView>): Promise<void> {
    observer.unobserve(cell);
    await cell.view();
    // A hidden cell never comes into view, so it goes with the first of its session that does.
    const due = sessionCells(cell).filter((other) => other.hasAttribute("autorun") && (other === cell || other.hidden));
    for (const other of due) (await other.view()).autorun();
  }

  customElements.define(
    "tsnb-cell",
    class extends HTMLElement implements CellElement<CellView> {
      static observedAttributes = ["readonly"];
      #view: Promise<CellView> | undefined;

      view(): Promise<CellView> {
        return (this.#view ??= createView(this, settings));
      }

      connectedCallback(): void {
        if (this.#view) void this.#view.then((view) => view.join());
        else observer.observe(this);
      }

      disconnectedCallback(): void {
        observer.unobserve(this);
        void this.#view?.then((view) => this.isConnected || view.leave());
      }

      attributeChangedCallback(): void {
        void this.#view?.then((view) => view.applyAttributes());
      }
    },
  );
}
