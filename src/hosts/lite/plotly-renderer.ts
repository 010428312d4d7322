/** Draws Plotly charts in JupyterLite. Plotly's own extension would add 1.4 MB to every visit, with a chart or without. */
import type { IRenderMime } from "@jupyterlab/rendermime";
import { Widget } from "@lumino/widgets";
import type { PlotlyDataLayoutConfig } from "plotly.js-dist-min";
import { messageOf } from "../../common/errors.ts";
import { kernelFolder } from "./kernel-folder.ts";

type PlotlyPart = typeof import("../embed/outputs/plotly.ts");

const TYPE = "application/vnd.plotly.v1+json";
const PICTURE = "image/png";
const DEFAULT_HEIGHT = 360;

let failedLoads = 0;

/** The embed's copy, which lies beside the kernel. */
async function loadPlotly(): Promise<PlotlyPart["Plotly"]> {
  // A browser never asks again for a module that it failed to fetch.
  const address = `${kernelFolder()}parts/plotly.js${failedLoads > 0 ? `?retry=${failedLoads}` : ""}`;
  try {
    return ((await import(/* webpackIgnore: true */ address)) as PlotlyPart).Plotly;
  } catch (error) {
    failedLoads++;
    throw error;
  }
}

class PlotlyRenderer extends Widget implements IRenderMime.IRenderer {
  readonly #chart = document.createElement("div");
  /** The figure that is shown, as JSON. */
  #shown: string | undefined;
  #plotly: PlotlyPart["Plotly"] | undefined;
  /** Also tells when a chart that was drawn out of sight comes into view. */
  readonly #sizes = new ResizeObserver(() => {
    if (this.node.offsetWidth > 0) void this.#plotly?.Plots.resize(this.#chart);
  });

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    const json = JSON.stringify(model.data[TYPE]);
    // As when the picture has just been added.
    if (json === this.#shown) return;
    this.#shown = json;
    const isOutdated = (): boolean => this.isDisposed || this.#shown !== json;
    try {
      const plotly = await loadPlotly();
      if (isOutdated()) return;
      const figure = JSON.parse(json) as PlotlyDataLayoutConfig;
      this.node.replaceChildren(this.#chart);
      await plotly.newPlot(this.#chart, { ...figure, layout: { height: DEFAULT_HEIGHT, ...figure.layout } });
      if (isOutdated()) return;
      this.#plotly = plotly;
      this.#sizes.observe(this.node);
    } catch (error) {
      this.#shown = undefined;
      this.node.textContent = `This Plotly chart cannot be drawn: ${messageOf(error)}`;
      return;
    }
    // The chart is there, whether or not it has a picture.
    const picture = PICTURE in model.data ? undefined : await this.#takePicture().catch(() => undefined);
    if (picture && !isOutdated()) model.setData({ data: { ...model.data, [PICTURE]: picture } });
  }

  /** Saved with the notebook, for viewers that run no scripts, such as GitHub's. */
  async #takePicture(): Promise<string | undefined> {
    const { offsetWidth: width, offsetHeight: height } = this.#chart;
    if (width === 0 || height === 0) return undefined;
    return (await this.#plotly?.toImage(this.#chart, { format: "png", width, height }))?.split(",")[1];
  }

  override dispose(): void {
    this.#sizes.disconnect();
    this.#plotly?.purge(this.#chart);
    super.dispose();
  }
}

export default {
  id: "tsnb:plotly",
  description: "Draws Plotly charts.",
  rendererFactory: { safe: true, mimeTypes: [TYPE], createRenderer: () => new PlotlyRenderer() },
  rank: 2,
  dataType: "json",
  fileTypes: [{ name: "plotly", mimeTypes: [TYPE], extensions: [".plotly", ".plotly.json"] }],
  documentWidgetFactoryOptions: {
    name: "Plotly",
    primaryFileType: "plotly",
    fileTypes: ["plotly", "json"],
    defaultFor: ["plotly"],
  },
} satisfies IRenderMime.IExtension;
