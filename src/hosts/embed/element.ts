import { sleep } from "../../common/deferred.ts";
import { createQueue } from "../../common/queue.ts";
import type { CellView } from "./cell-view.ts";

export interface EmbedSettings {
  base: string;
  isHtmlTrusted: boolean;
}

export interface CellElement extends HTMLElement {
  /** Builds the editor, on first need. Until then the element shows its content as it is. */
  view(): Promise<CellView>;
}

/** The cells that share a kernel with this one, in the page's order. */
export function sessionCells(cell: HTMLElement): CellElement[] {
  const all = [...(cell.getRootNode() as ParentNode).querySelectorAll<CellElement>("tsnb-cell")];
  return all.filter((other) => sessionName(other) === sessionName(cell));
}

export function sessionName(cell: HTMLElement): string {
  return cell.getAttribute("session") ?? "";
}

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

async function createView(cell: CellElement, settings: EmbedSettings): Promise<CellView> {
  const { CellView } = await (loading ??= loadEditor());
  const view = await inOwnTask(() => new CellView(cell, settings));
  await inOwnTask(() => view.enhance());
  return view;
}

export function defineCellElement(settings: EmbedSettings): void {
  if (customElements.get("tsnb-cell")) return;
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) if (isIntersecting) void arrive(target as CellElement);
    },
    { rootMargin: "400px" },
  );

  async function arrive(cell: CellElement): Promise<void> {
    observer.unobserve(cell);
    await cell.view();
    // A hidden cell never comes into view, so it goes with the first of its session that does.
    const due = sessionCells(cell).filter((other) => other.hasAttribute("autorun") && (other === cell || other.hidden));
    for (const other of due) (await other.view()).autorun();
  }

  customElements.define(
    "tsnb-cell",
    class extends HTMLElement implements CellElement {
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
