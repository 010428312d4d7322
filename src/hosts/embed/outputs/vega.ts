import { parse, type Spec, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { element } from "../../../editor/dom.ts";

export async function drawVega(box: HTMLElement, spec: Spec | TopLevelSpec, isLite: boolean): Promise<void> {
  const container = element("div");
  box.replaceChildren(container);
  const runtime = parse(isLite ? compile(spec as TopLevelSpec).spec : (spec as Spec));
  await new View(runtime, { renderer: "svg", container, hover: true }).runAsync();
}
