import { rendered, toJson } from "../display/mime-bundle.ts";
import type { Rendered } from "./markup.ts";

export interface PlotlyFigure {
  data: readonly object[];
  layout?: object;
  config?: object;
}

/** A Plotly chart. */
export function plotly(figure: PlotlyFigure): Rendered {
  if (!Array.isArray(figure?.data)) throw new TypeError("plotly() needs a figure with a `data` array");
  return chart("Plotly", "application/vnd.plotly.v1+json", { layout: {}, ...figure });
}

/** A Vega-Lite chart, or a Vega one if its `$schema` says so. */
export function vegaLite(spec: object): Rendered {
  if (typeof spec !== "object" || spec === null) throw new TypeError("vegaLite() needs a specification object");
  const isVega = String(Reflect.get(spec, "$schema")).includes("/vega/");
  return isVega
    ? chart("Vega", "application/vnd.vega.v5+json", spec)
    : chart("Vega-Lite", "application/vnd.vegalite.v5+json", spec);
}

/** The fallback is plain text, since JupyterLab would prefer HTML to the chart. */
function chart(library: string, type: string, spec: object): Rendered {
  return rendered({
    "text/plain": `[${library} chart: this front end has no renderer for ${type}]`,
    [type]: toJson(spec),
  });
}
