/** Is loaded by the first package that needs a `document`. */
import { parseHTML } from "linkedom/worker";
import { LIGHT_DOM, PLOT_DOM } from "../../common/compiled-code.ts";
import { LightCanvas } from "./light-canvas.ts";

function createDocument(): Document {
  return parseHTML("<!doctype html><html><head></head><body></body></html>").document;
}

// Other libraries do without a canvas when they get no context, but would fail on one that cannot measure text.
const forPlot = createDocument();
const createElement = forPlot.createElement.bind(forPlot);
Object.assign(forPlot, {
  createElement: (name: string) => (name === "canvas" ? new LightCanvas() : createElement(name)),
});

Reflect.set(globalThis, Symbol.for(LIGHT_DOM), createDocument());
Reflect.set(globalThis, Symbol.for(PLOT_DOM), forPlot);
