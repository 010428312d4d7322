import DOMPurify from "dompurify";
import type { Shown } from "../../../common/outputs.ts";
import type { AskKernel } from "../../../common/views.ts";
import { WIDGET_VIEW } from "../../../common/widget-protocol.ts";
import { OWN_SCRIPT, ROOT_PARAMETER } from "../../../page/page-script.ts";
import { element } from "../../../editor/dom.ts";
import { colouredText } from "./coloured-text.ts";
import type { Widgets } from "./widget-views.ts";

export interface Drawing {
  widgets: Widgets;
  isHtmlTrusted: boolean;
  askKernel: AskKernel;
}

/** `value` is text, or JSON for a JSON type. */
type Draw = (box: HTMLElement, value: never, drawing: Drawing & Shown) => unknown;

/** In order of preference. */
const DRAWERS: [type: RegExp, draw: Draw][] = [
  [/\.widget-view\+json$/, drawWidget],
  [
    /\.tsnb\.view\.v1\+json$/,
    async (box, _, { data, askKernel }) => (await import("../../../views/draw-view.ts")).drawView(box, data, askKernel),
  ],
  [/\.plotly\.v1\+json$/, async (box, figure) => (await import("./plotly.ts")).drawPlotly(box, figure)],
  [
    /\.vega(lite)?\.v\d\+json$/,
    async (box, spec, { data }) =>
      (await import("./vega.ts")).drawVega(box, spec, Object.keys(data).join().includes("vegalite")),
  ],
  [/^text\/html$/, drawHtml],
  [
    /^text\/markdown$/,
    async (box, text, drawing) => drawHtml(box, (await import("./prose.ts")).fromMarkdown(text), drawing),
  ],
  [/^text\/latex$/, async (box, text, drawing) => drawHtml(box, (await import("./prose.ts")).fromLatex(text), drawing)],
  [/^image\//, drawImage],
  [/^application\/javascript$/, runJavaScript],
  [/^application\/json$/, (box, value) => box.replaceChildren(element("pre", {}, JSON.stringify(value, undefined, 2)))],
  [/^text\/plain$/, (box, text) => box.replaceChildren(element("pre", {}, colouredText(text)))],
];

export async function drawBundle(box: HTMLElement, shown: Shown, drawing: Drawing): Promise<void> {
  for (const [pattern, draw] of DRAWERS) {
    const type = Object.keys(shown.data).find((candidate) => pattern.test(candidate));
    if (type) return void (await draw(box, shown.data[type] as never, { ...drawing, ...shown }));
  }
}

async function drawWidget(box: HTMLElement, view: { model_id: string }, drawing: Drawing & Shown): Promise<void> {
  const live = await drawing.widgets.view(view.model_id, (inner, shown) => drawBundle(inner, shown, drawing));
  if (live) return box.replaceChildren(live);
  const data = Object.fromEntries(Object.entries(drawing.data).filter(([type]) => type !== WIDGET_VIEW));
  await drawBundle(box, { data, metadata: drawing.metadata }, drawing);
}

function drawHtml(box: HTMLElement, markup: string, { metadata, isHtmlTrusted }: Drawing & Shown): void {
  if (metadata[OWN_SCRIPT]) {
    box.innerHTML = markup;
    // By hand, since in a shadow tree a script cannot find its own element.
    new Function(ROOT_PARAMETER, box.lastElementChild?.textContent ?? "")(box.firstElementChild);
  } else if (isHtmlTrusted) {
    box.replaceChildren(document.createRange().createContextualFragment(markup));
  } else {
    const options = { FORCE_BODY: true, FORBID_TAGS: ["form"], ADD_DATA_URI_TAGS: ["a"] };
    // In a shadow tree of its own, an output's styles cannot reach the cell around it, or the page.
    const inner = element("div");
    const root = inner.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = (box.getRootNode() as ShadowRoot).adoptedStyleSheets ?? [];
    root.append(DOMPurify.sanitize(markup, { ...options, RETURN_DOM_FRAGMENT: true }) ?? "");
    box.replaceChildren(inner);
  }
}

function drawImage(box: HTMLElement, content: string, { data, metadata }: Shown): void {
  const type = Object.keys(data).find((candidate) => candidate.startsWith("image/")) ?? "";
  const src =
    type === "image/svg+xml" ? `data:${type},${encodeURIComponent(content)}` : `data:${type};base64,${content}`;
  const { width, height } = Object(metadata[type]) as { width?: number; height?: number };
  box.replaceChildren(
    element("img", { src, alt: String(data["text/plain"]), ...(width && { width }), ...(height && { height }) }),
  );
}

function runJavaScript(box: HTMLElement, code: string, { isHtmlTrusted }: Drawing): void {
  const note = "This script was not run, because the page sanitises outputs.";
  box.replaceChildren(...(isHtmlTrusted ? [] : [element("span", { className: "note" }, note)]));
  // JupyterLab gives a script its output under this name.
  if (isHtmlTrusted) new Function("element", code)(box);
}
