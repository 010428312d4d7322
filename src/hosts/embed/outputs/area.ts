import type { OutputEvent } from "../../../client/types.ts";
import type { Shown } from "../../../common/outputs.ts";
import { createQueue } from "../../../common/queue.ts";
import { element } from "../../../editor/dom.ts";
import { keepOutputs } from "../../../editor/keep-outputs.ts";
import type { PageSession } from "../page-session.ts";
import { appendText, colouredText } from "./coloured-text.ts";

/** Shows one cell's outputs. */
export class OutputArea {
  readonly element: HTMLElement;
  readonly #session: PageSession;
  readonly #isHtmlTrusted: () => boolean;
  #forgetDisplays: (() => void)[] = [];
  #isClearPending = false;
  /** Outputs are drawn in turn, so that their scripts start in order. */
  readonly #inTurn = createQueue();
  #drawsLeft = 0;

  constructor(session: PageSession, isHtmlTrusted: () => boolean, existing?: HTMLElement) {
    this.element = existing ?? element("div", { className: "outputs", tabIndex: 0, role: "log", ariaLabel: "Output" });
    this.#session = session;
    this.#isHtmlTrusted = isHtmlTrusted;
  }

  get isDrawing(): boolean {
    return this.#drawsLeft > 0;
  }

  /** Waits for the outputs that have come so far. */
  drawn(): Promise<void> {
    return this.#inTurn(() => {});
  }

  add(event: OutputEvent): void {
    if (event.output_type === "update_display_data") {
      for (const redraw of this.#session.displays.get(event.transient.display_id) ?? []) {
        redraw(event.data, event.metadata);
      }
      return;
    }
    if (event.output_type === "clear_output") return event.wait ? void (this.#isClearPending = true) : this.clear();
    if (this.#isClearPending) this.clear();

    if (event.output_type === "stream") {
      const last = this.element.lastElementChild;
      const block =
        last?.className === event.name ? last : this.element.appendChild(element("pre", { className: event.name }));
      appendText(block, event.text);
    } else if (event.output_type === "error") {
      this.element.append(element("pre", { className: "error" }, colouredText(event.traceback.join("\n"))));
    } else {
      this.#addDisplay(event.transient?.display_id)(event.data, event.metadata);
    }
  }

  /** Takes over an output that the page came with, and draws `shown` in its place. */
  restore(box: HTMLElement, displayId: string | undefined, shown: Shown | undefined): void {
    const draw = this.#addDisplay(displayId, box);
    if (shown) draw(shown.data, shown.metadata);
  }

  ask(prompt: string, password: boolean): Promise<string> {
    const input = element("input", { type: password ? "password" : "text", ariaLabel: prompt || "Input" });
    const form = element("form", { className: "question" }, prompt, input, element("button", {}, "Enter"));
    this.element.append(form);
    input.focus({ preventScroll: true });
    return new Promise((resolve) => {
      form.onsubmit = (event) => {
        event.preventDefault();
        form.replaceWith(element("pre", {}, `${prompt} ${password ? "••••" : input.value}`));
        this.element.focus({ preventScroll: true });
        resolve(input.value);
      };
    });
  }

  withdrawQuestions(): void {
    for (const form of this.element.querySelectorAll(":scope > .question")) form.remove();
  }

  /** Shows another area's outputs in place of its own. */
  take(other: OutputArea): void {
    this.clear();
    this.element.append(...other.element.children);
  }

  /** Leaves the outputs in view until `run`, which starts by clearing them, has made new ones. */
  keepDuring<T>(run: () => Promise<T>): Promise<T> {
    const old = [...this.element.children];
    const running = run();
    keepOutputs(
      this.element,
      old,
      running.then(() => this.drawn()),
    );
    return running;
  }

  clear(): void {
    for (const forget of this.#forgetDisplays.splice(0)) forget();
    this.#isClearPending = false;
    this.element.replaceChildren();
  }

  #addDisplay(
    id: string | undefined,
    box: HTMLElement = this.element.appendChild(element("div")),
  ): (data: Record<string, unknown>, metadata: Record<string, unknown>) => void {
    const { displays, widgets, askKernel } = this.#session;
    let latest: object;
    const draw = (data: Record<string, unknown>, metadata: Record<string, unknown>): void => {
      latest = data;
      this.#drawsLeft++;
      this.#inTurn(async () => {
        const { drawBundle } = await import("./draw-bundle.ts");
        if (latest === data) {
          await drawBundle(box, { data, metadata }, { widgets, askKernel, isHtmlTrusted: this.#isHtmlTrusted() });
        }
      })
        .catch((error: unknown) => box.replaceChildren(element("pre", { className: "error" }, String(error))))
        .finally(() => this.#drawsLeft--);
    };
    if (id !== undefined) {
      displays.set(id, (displays.get(id) ?? new Set()).add(draw));
      this.#forgetDisplays.push(
        () => displays.get(id)?.delete(draw) && displays.get(id)?.size === 0 && displays.delete(id),
      );
    }
    return draw;
  }
}
