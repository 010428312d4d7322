import { randomId } from "../../common/id.ts";
import { unpackState, type WidgetState } from "../../common/widget-protocol.ts";
import type { AnyWidget } from "../api/widget-type.ts";
import { session } from "../session/api-session.ts";
import { withPresenter } from "./mime-bundle.ts";
import { WidgetComm } from "./widget-comm.ts";
import { WidgetValue } from "./widget-value.ts";

/** Members that the front end's own classes read. */
const RESERVED = /^(?:_(?:model|view)_\w+|_esm|_css|_anywidget_id|_dom_classes|layout|tabbable|tooltip)$/;

type MessageListener = (content: unknown, buffers: Uint8Array[]) => unknown;

/** The kernel's half of a widget that a module of the user's draws. */
export class AnyWidgetModel<State extends object> extends WidgetValue<Readonly<State>> implements AnyWidget<State> {
  readonly #comm: WidgetComm;
  readonly #messageListeners = new Set<MessageListener>();

  constructor(esm: string, css: string, state: State) {
    super({ event: "change", value: state, accept: checkState, show: (next) => this.#show(next) });
    this.#comm = new WidgetComm({
      name: "Any",
      state: { ...this.current, _esm: esm, _css: css, _anywidget_id: `tsnb-${randomId()}` },
      receive: (message, buffers) => this.#receive(message, buffers),
    });
    withPresenter(this, () => ({ data: { "text/plain": this.#describe(), ...this.#comm.view() }, metadata: {} }));
  }

  set(changes: Partial<State>): void {
    const isChange = ([key, value]: [string, unknown]): boolean =>
      typeof value === "object" || !Object.is(value, Reflect.get(this.current, key));
    const changed = Object.fromEntries(Object.entries(changes).filter(isChange));
    if (Object.keys(changed).length === 0) return;
    const next = checkState({ ...this.current, ...changed });
    // Also an array that is the same one, since it may have been changed in place.
    this.#comm.publish(changed);
    this.change(next);
  }

  send(content: unknown, buffers: readonly (ArrayBuffer | ArrayBufferView)[] = []): void {
    this.#comm.sendCustom(content, buffers);
  }

  onMessage(listener: MessageListener): () => void {
    const bound = session().bind(listener);
    this.#messageListeners.add(bound);
    return () => void this.#messageListeners.delete(bound);
  }

  override close(): void {
    this.#comm.close();
    this.#messageListeners.clear();
    super.close();
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.#describe();
  }

  #describe(): string {
    return `[anywidget${Object.keys(this.current)
      .map((key) => ` ${key}`)
      .join(",")}]`;
  }

  #show(next: State): void {
    const changed = Object.entries(next).filter(([key, value]) => !Object.is(value, Reflect.get(this.current, key)));
    this.#comm.publish(Object.fromEntries(changed));
  }

  #receive(message: WidgetState, buffers: Uint8Array[]): void {
    if (message.method === "custom") {
      for (const listener of [...this.#messageListeners]) listener(message.content, buffers);
    }
    if (message.method !== "update") return;
    const changes = Object.entries(unpackState(message, buffers))
      .filter(([key]) => !RESERVED.test(key))
      .map(([key, value]) => [key, inKindOf(Reflect.get(this.current, key), value)] as const);
    if (changes.length === 0) return;
    this.#comm.publish(Object.fromEntries(changes), "echo_update");
    this.change(Object.freeze({ ...this.current, ...Object.fromEntries(changes) }));
  }
}

/** Gives a frozen copy, so that `widget.value.n = 1`, which the page would never hear of, fails. */
function checkState<State extends object>(state: State): Readonly<State> {
  if (typeof state !== "object" || state === null || Array.isArray(state)) {
    throw new TypeError("The state of an anywidget must be an object, such as { count: 0 }");
  }
  for (const [key, value] of Object.entries(state)) {
    if (RESERVED.test(key)) {
      throw new TypeError(`Jupyter's widgets use "${key}" themselves. Give that member another name`);
    }
    if (typeof value === "function") throw new TypeError(`"${key}" is a function, which cannot be sent to the page`);
  }
  return Object.freeze({ ...state });
}

/** JSON has no dates, sets or typed arrays. A member that held one keeps its type when the page sets it. */
function inKindOf(old: unknown, value: unknown): unknown {
  if (value === null) return value;
  if (old instanceof Date) return new Date(value as string);
  if (old instanceof Set && Array.isArray(value)) return new Set(value);
  if (old instanceof Map) return new Map(Object.entries(Object(value)));
  if (typeof old === "bigint") return BigInt(value as string);
  const bytes = value instanceof Uint8Array ? new Uint8Array(value).buffer : undefined;
  if (old instanceof ArrayBuffer) return bytes ?? value;
  return ArrayBuffer.isView(old) ? Reflect.construct(old.constructor, [bytes ?? value]) : value;
}
