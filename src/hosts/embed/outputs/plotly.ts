import Plotly, { type PlotlyDataLayoutConfig } from "plotly.js-dist-min";
import { element } from "../../../editor/dom.ts";

/** For JupyterLite's renderer, which loads this same file. */
export { Plotly };

export async function drawPlotly(box: HTMLElement, figure: PlotlyDataLayoutConfig): Promise<void> {
  const chart = element("div");
  box.replaceChildren(chart);
  // Its toolbar needs styles that it puts in the page, where they do not reach us.
  await Plotly.newPlot(chart, { ...figure, config: { responsive: true, ...figure.config, displayModeBar: false } });
}
