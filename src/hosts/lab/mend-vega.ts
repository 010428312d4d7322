import type { IRenderMime, IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { element } from "../../editor/dom.ts";

const FILLS = "tsnb-fills-width";

/** Works around two faults of JupyterLab's own Vega renderer, wherever it is used. */
export function mendVega(registry: IRenderMimeRegistry): void {
  // The chart's box is as wide as its content, so `width: "container"` would come to nothing.
  document.head.append(element("style", { textContent: `.${FILLS} .vega-embed { width: 100% }` }));

  const types = registry.mimeTypes.filter((type) => type.startsWith("application/vnd.vega"));
  for (const factory of new Set(types.flatMap((type) => registry.getFactory(type) ?? []))) {
    const create = factory.createRenderer.bind(factory);
    factory.createRenderer = (options) => {
      const renderer = create(options);
      const render = renderer.renderModel.bind(renderer);
      renderer.renderModel = (model) => {
        renderer.toggleClass(FILLS, Object(model.data[options.mimeType]).width === "container");
        return render(refusingEmptyPictures(model));
      };
      return renderer;
    };
  }
}

/**
 * The renderer adds a PNG to an output that has none, and any change draws the output again. The PNG of a chart with
 * no size, such as one that fills a collapsed cell, is "", which counts as none. So the page would freeze.
 */
function refusingEmptyPictures(model: IRenderMime.IMimeModel): IRenderMime.IMimeModel {
  const setData: typeof model.setData = (change) => {
    if (change.data?.["image/png"] !== "") model.setData(change);
  };
  return new Proxy(model, { get: (_, key) => (key === "setData" ? setData : Reflect.get(model, key)) });
}
