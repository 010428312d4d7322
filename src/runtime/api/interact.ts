import type { KernelOutput } from "../../common/outputs.ts";
import { rendered } from "../display/mime-bundle.ts";
import type { WidgetModel } from "../display/widget-model.ts";
import { session } from "../session/api-session.ts";
import { describeThrown } from "../execution/thrown.ts";
import { display, type DisplayHandle } from "./display.ts";

type Values<W> = { -readonly [K in keyof W]: W[K] extends { value: infer T } ? T : never };

/**
 * Shows widgets, and below them what `draw` returns, prints and displays. That is drawn again whenever one of them
 * changes. The keys of an object label its widgets.
 */
export function interact<const W extends readonly { value: unknown }[]>(
  widgets: W,
  draw: (...values: Values<W>) => unknown,
): Promise<void>;
export function interact<W extends Record<string, { value: unknown }>>(
  widgets: W,
  draw: (values: Values<W>) => unknown,
): Promise<void>;
export function interact(widgets: object, draw: (...values: never[]) => unknown): Promise<void> {
  const entries = Object.entries(widgets) as [string, WidgetModel<unknown>][];
  if (entries.some(([, widget]) => typeof widget?.on !== "function")) {
    throw new TypeError("interact() needs an array or object of widgets");
  }
  const isList = Array.isArray(widgets);
  const slots: DisplayHandle[] = [];
  let isDrawing = false;
  let isStale = false;

  const call = (): unknown => {
    const values = entries.map(([key, { value }]) => [key, value] as const);
    return draw(...((isList ? values.map(([, value]) => value) : [Object.fromEntries(values)]) as never[]));
  };
  const show = session().bind((pictures: unknown[]) => {
    for (let index = 0; index < Math.max(pictures.length, slots.length); index++) {
      const picture = pictures[index] ?? plain("");
      if (slots[index]) slots[index]?.update(picture);
      else slots.push(display(picture));
    }
  });
  // Changes that come while it draws are taken together, so that a slow drawing does not lag behind a slider.
  async function redraw(): Promise<void> {
    isStale = true;
    if (isDrawing) return;
    for (isDrawing = true; isStale;) {
      isStale = false;
      show(await collect(call));
    }
    isDrawing = false;
  }

  for (const [key, widget] of entries) {
    if (!isList) widget.suggestLabel(key);
    display(widget);
    widget.on(redraw);
  }
  return redraw();
}

function plain(text: string): unknown {
  return rendered({ "text/plain": text });
}

/** All that a call shows, in order. */
async function collect(call: () => unknown): Promise<unknown[]> {
  const outputs: (KernelOutput | Promise<KernelOutput | undefined>)[] = [];
  const last: unknown[] = [];
  try {
    const value = await session().divert((output) => outputs.push(output), call);
    if (value !== undefined) last.push(value);
  } catch (error) {
    last.push(plain(describeThrown(error, session()).text));
  }

  const pictures = new Map<unknown, unknown>();
  let printed = "";
  for (const output of await Promise.all(outputs)) {
    if (output?.kind === "stream") {
      const key = printed ? [...pictures.keys()].at(-1) : {};
      pictures.set(key, plain((printed += output.text).trimEnd()));
    } else if (output?.kind === "display" || (output?.kind === "update" && pictures.has(output.id))) {
      pictures.set(output.id ?? {}, rendered(output.data, output.metadata));
      printed = "";
    } else if (output?.kind === "update") session().emit(output);
  }
  return [...pictures.values(), ...last];
}
