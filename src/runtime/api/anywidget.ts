import { AnyWidgetModel } from "../display/any-widget-model.ts";
import type { AnyWidget } from "./widget-type.ts";

export interface AnyWidgetOptions<State> {
  /** The source of an ES module that runs in the page, or its `https:` address. It exports `default { render({ model, el }) }`. */
  esm: string;
  css?: string;
  /** What the module gets and sets through `model`. It travels as JSON, and typed arrays as bytes. */
  state?: State;
}

/** A widget of your own, by the standard of https://anywidget.dev. Its `value` is its state, which both sides can change. */
export function anywidget<State extends object = Record<string, never>>(
  options: AnyWidgetOptions<State>,
): AnyWidget<State> {
  const { esm, css = "", state = {} as State } = Object(options) as AnyWidgetOptions<State>;
  if (typeof esm !== "string" || esm.trim() === "") {
    throw new TypeError("anywidget() needs { esm }, the source of an ES module as a string");
  }
  return new AnyWidgetModel(esm, css, state);
}
