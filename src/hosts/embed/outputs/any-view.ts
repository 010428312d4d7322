/** Runs a module by https://anywidget.dev/en/afm/. anywidget's own front end needs all of Jupyter's widgets beneath it. */
import type { WidgetState } from "../../../common/widget-protocol.ts";
import { element } from "../../../editor/dom.ts";
import { removeUnlessKept } from "../../../editor/keep-outputs.ts";
import type { ModelLink, View } from "./widget-view.ts";

type Listener = (...args: unknown[]) => unknown;
type Hook = (context: { model: AnyModel; el?: HTMLElement; signal: AbortSignal }) => unknown;
type Hooks = { initialize?: Hook; render?: Hook };

const isAddress = (text: string): boolean => /^https?:\/\//.test(text);

/** What a module gets as its `model`. */
class AnyModel {
  readonly #state: WidgetState;
  readonly #link: ModelLink;
  #listeners: [event: string, listener: Listener][] = [];
  #unsaved: WidgetState = {};

  constructor(state: WidgetState, link: ModelLink) {
    this.#state = { ...state };
    this.#link = link;
  }

  // Arrow functions, since a module may take them apart, as in `const { get } = model`.
  readonly get = (key: string): unknown => this.#state[key];

  readonly set = (key: string | WidgetState, value?: unknown): void => {
    const changes = typeof key === "string" ? { [key]: value } : key;
    Object.assign(this.#unsaved, changes);
    this.take(changes);
  };

  readonly save_changes = (): void => {
    const changes = this.#unsaved;
    this.#unsaved = {};
    if (Object.keys(changes).length > 0) this.#link.update(changes);
  };

  readonly on = (events: string, listener: Listener): void => {
    for (const event of events.split(" ")) this.#listeners.push([event, listener]);
  };

  readonly off = (event?: string | null, listener?: Listener | null): void => {
    this.#listeners = this.#listeners.filter(
      (each) => (event && each[0] !== event) || (listener && each[1] !== listener),
    );
  };

  readonly send = (content: unknown, _callbacks?: unknown, buffers?: (ArrayBuffer | ArrayBufferView)[]): void =>
    this.#link.sendCustom(content, buffers);

  take(state: WidgetState): void {
    const changed = Object.entries(state).filter(([key, value]) => !Object.is(value, this.#state[key]));
    Object.assign(this.#state, state);
    for (const [key, value] of changed) this.emit(`change:${key}`, this, value);
    if (changed.length > 0) this.emit("change", this);
  }

  emit(event: string, ...args: unknown[]): void {
    for (const [name, listener] of [...this.#listeners]) if (name === event) listener(...args);
  }
}

export function anyView(state: WidgetState, link: ModelLink): [HTMLElement, View] {
  const [el, css] = [element("div"), String(state._css ?? "")];
  const styles = isAddress(css) ? element("link", { rel: "stylesheet", href: css }) : element("style", {}, css);
  const whole = element("div", {}, styles, el);
  const model = new AnyModel(state, link);
  const life = new AbortController();
  const started = start(String(state._esm), model, el, life.signal).catch((error: unknown) =>
    el.replaceChildren(element("pre", { className: "error" }, `The widget's module failed: ${String(error)}`)),
  );
  let shown = { ...state };
  const view: View = {
    show(next) {
      // Only what is new, or it would undo what the module has set and not yet saved.
      const changes = Object.entries(next).filter(([key, value]) => !Object.is(value, shown[key]));
      shown = { ...next };
      model.take(Object.fromEntries(changes));
    },
    hear: (content, buffers) => void started.then(() => model.emit("msg:custom", content, buffers)),
    end(isClosed) {
      life.abort();
      model.off();
      if (isClosed) removeUnlessKept(whole);
    },
  };
  return [whole, view];
}

async function start(esm: string, model: AnyModel, el: HTMLElement, signal: AbortSignal): Promise<void> {
  const address = isAddress(esm) ? esm : URL.createObjectURL(new Blob([esm], { type: "text/javascript" }));
  const module: Hooks & { default?: Hooks | (() => Hooks | Promise<Hooks>) } = await import(address).finally(() =>
    URL.revokeObjectURL(address),
  );
  const hooks = (typeof module.default === "function" ? await module.default() : module.default) ?? module;
  if (!hooks.render && !hooks.initialize) throw new TypeError("it must export default { render }");
  for (const hook of [() => hooks.initialize?.({ model, signal }), () => hooks.render?.({ model, el, signal })]) {
    const cleanUp = signal.aborted ? undefined : await hook();
    if (typeof cleanUp !== "function") continue;
    if (signal.aborted) cleanUp();
    else signal.addEventListener("abort", () => cleanUp());
  }
}
