import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import type { IRenderMime, IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { EDITOR_EXTENSION } from "../../common/version.ts";
import { VIEW_TYPE } from "../../common/views.ts";
import { mendVega } from "./mend-vega.ts";

/** Before HTML, and after a widget. */
const RANK = 40;

export async function viewPlugin(): Promise<JupyterFrontEndPlugin<void>> {
  const [{ IRenderMimeRegistry }, { Widget }] = await Promise.all([
    import("@jupyterlab/rendermime"),
    import("@lumino/widgets"),
  ]);

  class ViewRenderer extends Widget implements IRenderMime.IRenderer {
    readonly #app: JupyterFrontEnd;
    readonly #resolver: IRenderMime.IResolver | null;
    #drawing: AbortController | undefined;

    constructor(app: JupyterFrontEnd, resolver: IRenderMime.IResolver | null) {
      super();
      this.#app = app;
      this.#resolver = resolver;
    }

    async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
      this.#drawing?.abort();
      const { signal } = (this.#drawing = new AbortController());
      const { drawLabView } = await import("./lab-view.ts");
      if (!signal.aborted) drawLabView(this.node, data, { app: this.#app, resolver: this.#resolver, signal });
    }

    override dispose(): void {
      this.#drawing?.abort();
      super.dispose();
    }
  }

  return {
    id: `${EDITOR_EXTENSION}:views`,
    description: "Tables and trees that can be explored, and charts that fill their cell.",
    autoStart: true,
    optional: [IRenderMimeRegistry],
    activate(app, registry: IRenderMimeRegistry | null) {
      if (!registry) return;
      // It is safe in a notebook that is not trusted, since all that it draws is text.
      registry.addFactory(
        { safe: true, mimeTypes: [VIEW_TYPE], createRenderer: ({ resolver }) => new ViewRenderer(app, resolver) },
        RANK,
      );
      // By then every renderer has been added, and no notebook has been opened.
      void app.started.then(() => mendVega(registry));
    },
  };
}
