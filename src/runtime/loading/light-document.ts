/** Is loaded by the first package that needs a `document`. */
import { parseHTML } from "linkedom/worker";
import { LIGHT_DOM } from "../../common/light-dom.ts";

const { document } = parseHTML("<!doctype html><html><head></head><body></body></html>");

Reflect.set(globalThis, Symbol.for(LIGHT_DOM), document);
