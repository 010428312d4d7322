import type { NotebookPanel } from "@jupyterlab/notebook";
import type { IRenderMime } from "@jupyterlab/rendermime";
import { Panel, Widget } from "@lumino/widgets";
import { WIDGET_TARGET, WIDGET_VIEW } from "../../common/widget-protocol.ts";
import { element } from "../../editor/dom.ts";

type CreateRenderer = (type: string) => IRenderMime.IRenderer;

const NOTE_STYLE = "color:var(--jp-ui-font-color2);font-size:var(--jp-ui-font-size0)";

/**
 * ipywidgets draws "model not found" for a widget whose kernel is gone. In a TypeScript notebook, such an output shows
 * its other forms instead. ipywidgets replaces its factory at times of its own, so it is the registry that is wrapped.
 */
export function showSavedWidgets(panel: NotebookPanel): void {
  const { rendermime } = panel.content;
  const create: CreateRenderer = rendermime.createRenderer.bind(rendermime);
  const isOurs = (): boolean => panel.model?.getMetadata("language_info")?.name === "typescript";
  rendermime.createRenderer = (type) =>
    type === WIDGET_VIEW && isOurs() ? new WidgetOutput(panel, create) : create(type);
}

export function widgetIdOf({ data }: Pick<IRenderMime.IMimeModel, "data">): string | undefined {
  return (data[WIDGET_VIEW] as { model_id?: string } | undefined)?.model_id;
}

class WidgetOutput extends Panel implements IRenderMime.IRenderer {
  readonly #panel: NotebookPanel;
  readonly #create: CreateRenderer;
  #id: string | undefined;

  constructor(panel: NotebookPanel, create: CreateRenderer) {
    super();
    this.#panel = panel;
    this.#create = create;
  }

  async renderModel(model: IRenderMime.IMimeModel): Promise<void> {
    const id = widgetIdOf(model) ?? "";
    // Saving gives the output newer still forms, and a slider that is drawn again would drop out of the user's hand.
    if (id === this.#id) return;
    this.#id = id;
    const { sessionContext, content } = this.#panel;
    if (sessionContext.session?.kernel?.hasComm(id)) return this.#draw(WIDGET_VIEW, model);

    const type = content.rendermime.preferredMimeType(withoutView(model.data), model.trusted ? "any" : "ensure");
    if (type) await this.#draw(type, model);
    const note = element("div", {}, "Run the cell to use this widget.");
    note.style.cssText = NOTE_STYLE;
    this.addWidget(new Widget({ node: note }));

    // On a server, the kernel outlives a reload of the page.
    await sessionContext.ready;
    const kernel = sessionContext.session?.kernel;
    const reply = await kernel?.requestCommInfo({ target_name: WIDGET_TARGET }).catch(() => undefined);
    const isLive = reply?.content.status === "ok" && id in reply.content.comms;
    if (isLive && id === this.#id && !this.isDisposed) await this.#draw(WIDGET_VIEW, model);
  }

  #draw(type: string, model: IRenderMime.IMimeModel): Promise<void> {
    const renderer = this.#create(type);
    for (const old of [...this.widgets]) old.dispose();
    this.node.dataset.tsnbWidget = type === WIDGET_VIEW ? this.#id : "";
    this.addWidget(renderer);
    return renderer.renderModel(model);
  }
}

function withoutView(data: IRenderMime.IMimeModel["data"]): IRenderMime.IMimeModel["data"] {
  return Object.fromEntries(Object.entries(data).filter(([type]) => type !== WIDGET_VIEW));
}
