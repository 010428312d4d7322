import { rendered, toBundle, toJson, withPresenter } from "../display/mime-bundle.ts";
import { plotlyHtml } from "../display/plotly-html.ts";
import { session } from "../session/api-session.ts";
import type { Rendered } from "./markup.ts";

export interface PlotlyFigure {
  data: readonly object[];
  layout?: object;
  config?: object;
}

/** A Plotly chart. It has an HTML form too, for viewers with no renderer. */
export function plotly(figure: PlotlyFigure): Rendered {
  if (!Array.isArray(figure?.data)) throw new TypeError("plotly() needs a figure with a `data` array");
  const json = toJson({ layout: {}, ...figure });
  return rendered({ ...chart("Plotly", "application/vnd.plotly.v1+json", json), "text/html": plotlyHtml(json) });
}

/** A Vega-Lite chart, or a Vega one if its `$schema` says so. It shows with an SVG, for viewers with no renderer. */
export function vegaLite(spec: object): Rendered {
  if (typeof spec !== "object" || spec === null) throw new TypeError("vegaLite() needs a specification object");
  const isLite = !String(Reflect.get(spec, "$schema")).includes("/vega/");
  const json = toJson(spec);
  // It has no HTML form, which JupyterLab would prefer to the chart.
  const bundle = isLite
    ? chart("Vega-Lite", "application/vnd.vegalite.v5+json", json)
    : chart("Vega", "application/vnd.vega.v5+json", json);
  return withPresenter(bundle, async () => {
    const data = toBundle(bundle);
    const picture = await session().drawChart?.(json, isLite);
    return { data: picture ? { ...data, "image/svg+xml": picture } : data, metadata: {} };
  });
}

function chart(library: string, type: string, json: unknown): Rendered {
  return { "text/plain": `[${library} chart: this front end has no renderer for ${type}]`, [type]: json };
}
