/** Is loaded by the first package that needs a `document`. */
import { parseHTML } from "linkedom/worker";
import { FOLLOWS_POINTER, LIGHT_DOM, PLOT_DOM } from "../../common/compiled-code.ts";
import { LightCanvas } from "./light-canvas.ts";

function createDocument(): Document {
  return parseHTML("<!doctype html><html><head></head><body></body></html>").document;
}

// Other libraries do without a canvas when they get no context, but would fail on one that cannot measure text.
const forPlot = createDocument();
const createElement = forPlot.createElement.bind(forPlot);
const createElementNS = forPlot.createElementNS.bind(forPlot);
Object.assign(forPlot, {
  createElement: (name: string) => (name === "canvas" ? new LightCanvas() : createElement(name)),
  createElementNS(namespace: string, name: string): Element {
    const made = createElementNS(namespace, name);
    const addEventListener = (type: string): void => {
      if (type === "pointermove") Reflect.set(made, Symbol.for(FOLLOWS_POINTER), true);
    };
    return name === "svg" ? Object.assign(made, { addEventListener }) : made;
  },
});

Reflect.set(globalThis, Symbol.for(LIGHT_DOM), createDocument());
Reflect.set(globalThis, Symbol.for(PLOT_DOM), forPlot);
