import { mergeOutputs } from "../../common/merge-outputs.ts";
import type { Shown } from "../../common/outputs.ts";
import { collectOutputs } from "../display/collect-outputs.ts";
import { rendered } from "../display/mime-bundle.ts";
import { WidgetComm } from "../display/widget-comm.ts";
import type { WidgetModel } from "../display/widget-model.ts";
import { session } from "../session/api-session.ts";
import { display } from "./display.ts";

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
  // An Output widget, since a front end forgets which display is which when its notebook is closed.
  let area: WidgetComm | undefined;
  let isDrawing = false;
  let isStale = false;

  const call = (): unknown => {
    const values = entries.map(([key, { value }]) => [key, value] as const);
    return draw(...((isList ? values.map(([, value]) => value) : [Object.fromEntries(values)]) as never[]));
  };
  const show = session().bind((drawing: Shown[]) => {
    const outputs = drawing.map((shown) => ({ output_type: "display_data", ...shown }));
    if (area) return area.publish({ outputs });
    area = new WidgetComm({ name: "Output", state: { outputs, msg_id: "" } });
    // A viewer with no widgets shows the first drawing.
    const { data, metadata } = mergeOutputs(drawing);
    display(rendered({ ...data, ...area.view() }, metadata));
  });
  // Changes that come while it draws are taken together, so that a slow drawing does not lag behind a slider.
  async function redraw(): Promise<void> {
    isStale = true;
    if (isDrawing) return;
    for (isDrawing = true; isStale;) {
      isStale = false;
      show(await collectOutputs(call));
    }
    isDrawing = false;
  }

  for (const [key, widget] of entries) {
    if (!isList) widget.suggestLabel?.(key);
    display(widget);
    session().onReplaced(widget.on(redraw));
  }
  return redraw();
}
