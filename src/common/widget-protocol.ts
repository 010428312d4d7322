/** What both ends must know of version 2.1 of the ipywidgets protocol. */

export const WIDGET_TARGET = "jupyter.widget";
export const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

/** In the metadata of a control's messages: the MIME bundle that shows it, as it is now, where there is no kernel. */
export const STILL_FORM = "tsnb/still";

export type WidgetState = Record<string, unknown>;

type Path = (string | number)[];
type Bytes = ArrayBuffer | ArrayBufferView;

/** A state as a message holds it. Its bytes travel beside the JSON, as the message's buffers. */
export interface PackedState {
  state: WidgetState;
  buffer_paths: Path[];
}

export function packState(state: WidgetState): { packed: PackedState; buffers: Bytes[] } {
  const paths: Path[] = [];
  const buffers: Bytes[] = [];
  const strip = (value: unknown, path: Path): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (value instanceof ArrayBuffer || ArrayBuffer.isView(value)) {
      paths.push(path);
      buffers.push(value);
      return null;
    }
    if (Array.isArray(value)) return value.map((member, index) => strip(member, [...path, index]));
    if (Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, strip(member, [...path, key])]));
  };
  return { packed: { state: strip(state, []) as WidgetState, buffer_paths: paths }, buffers };
}

/** Puts each buffer back in its place. */
export function unpackState(
  { state = {}, buffer_paths: paths = [] }: Partial<PackedState>,
  buffers: unknown[],
): WidgetState {
  for (const [index, path] of paths.entries()) {
    let holder: unknown = state;
    for (const key of path.slice(0, -1)) holder = Object.getOwnPropertyDescriptor(Object(holder), key)?.value;
    const property = { value: buffers[index], enumerable: true, writable: true, configurable: true };
    Object.defineProperty(Object(holder), path.at(-1) ?? "", property);
  }
  return state;
}
