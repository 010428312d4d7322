import { WidgetModel, type WidgetSpec } from "../display/widget-model.ts";
import type { Widget } from "./widget-type.ts";

export interface WidgetOptions<T> {
  label?: string;
  value?: T;
}

/** A number between `min` and `max`, 0 and 100 by default. */
export function slider(
  options: WidgetOptions<number> & { min?: number; max?: number; step?: number } = {},
): Widget<number> {
  const { min = 0, max = 100, value = min } = options;
  const { step = [min, max, value].every(Number.isInteger) && max - min > 1 ? 1 : (max - min) / 100 } = options;
  if (!(Number.isFinite(max - min) && min < max && step > 0)) {
    throw new RangeError("A slider needs min < max, and a step above 0");
  }
  const isInteger = [min, max, step, value].every(Number.isInteger);
  const digits = Math.min(
    10,
    Math.max(1, Math.ceil(-Math.log10(step)), String(step).split(".")[1]?.slice(0, 3).length ?? 0),
  );
  const state = { min, max, step, readout_format: isInteger ? "d" : `.${digits}f`, continuous_update: true };
  return control(isInteger ? "IntSlider" : "FloatSlider", options.label, value, state, (wanted) => {
    if (!Number.isFinite(wanted)) throw new TypeError(`A slider's value must be a number, not ${wanted}`);
    return Math.min(max, Math.max(min, isInteger ? Math.round(wanted) : wanted));
  });
}

/** One of several choices. The keys of an object are the labels of its values. */
export function select<const T>(
  choices: readonly T[] | Record<string, T>,
  options: WidgetOptions<NoInfer<T>> = {},
): Widget<T> {
  const entries: [string, T][] = Array.isArray(choices)
    ? choices.map((choice) => [String(choice), choice])
    : Object.entries(choices);
  const values = entries.map(([, value]) => value);
  if (values.length === 0) throw new RangeError("select() needs at least one choice");
  return new WidgetModel<T>({
    control: "Dropdown",
    event: "change",
    state: { description: options.label ?? "", _options_labels: entries.map(([label]) => label) },
    value: options.value ?? (values[0] as T),
    accept(value) {
      if (!values.includes(value)) throw new RangeError(`${String(value)} is not among the choices`);
      return value;
    },
    toState: (value) => ({ index: values.indexOf(value) }),
    fromState: ({ index }) =>
      typeof index === "number" && index in values ? { value: values[index] as T } : undefined,
  });
}

/** Its value is the number of clicks so far. */
export function button(label: string | { label?: string } = {}): Widget<number, "click"> {
  const description = typeof label === "string" ? label : (label.label ?? "OK");
  const unshared = { accept: Number, toState: () => ({}), fromState: () => undefined };
  return new WidgetModel({ control: "Button", event: "click", state: { description }, value: 0, ...unshared });
}

/** A line of text. */
export function text(options: WidgetOptions<string> & { placeholder?: string } = {}): Widget<string> {
  const { label, value = "", placeholder = "" } = options;
  return control("Text", label, value, { placeholder, continuous_update: true }, String);
}

export function checkbox(options: WidgetOptions<boolean> = {}): Widget<boolean> {
  return control<boolean>("Checkbox", options.label, options.value ?? false, {}, Boolean);
}

/** A control whose state has the value under `value`. */
function control<T>(name: string, label = "", value: T, state: object, accept: WidgetSpec<T>["accept"]): Widget<T> {
  return new WidgetModel<T>({
    control: name,
    event: "change",
    state: { description: label, ...state },
    value,
    accept,
    toState: (value) => ({ value }),
    fromState: (state) => ("value" in state ? { value: accept(state.value as T) } : undefined),
  });
}
