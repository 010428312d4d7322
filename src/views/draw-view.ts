import type { MimeBundle } from "../common/outputs.ts";
import { type AskKernel, type SavedView, VIEW_TYPE } from "../common/views.ts";
import { element } from "../editor/dom.ts";
import { KernelLine } from "./kernel-line.ts";
import { TableView } from "./table-view.ts";
import { TreeView } from "./tree-view.ts";
import css from "./views.css";

/** A constructed sheet needs no `style-src 'unsafe-inline'`. */
const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

/** Draws the table or the tree of an output's bundle. It shows what was saved at once, and asks for all else. */
export function drawView(box: HTMLElement, data: MimeBundle, ask: AskKernel): void {
  const saved = data[VIEW_TYPE] as SavedView;
  const text = String(data["text/plain"] ?? "");
  // An output may be in a live region, which would read out every page.
  const root = element("div", { className: "tsnb-view", ariaLive: "off", onkeydown: keepKey });
  try {
    const line = new KernelLine(saved.id, ask);
    root.append(...(saved.kind === "tree" ? new TreeView(saved, text, line) : new TableView(saved, line)).parts);
    // A kernel may have been out of reach only for a while.
    for (const type of ["pointerenter", "focusin"]) root.addEventListener(type, () => line.isLost && line.check());
    line.check();
  } catch {
    // The saved view is malformed, as in a notebook that was edited by hand, so the plain text shows.
    root.replaceChildren(element("pre", { className: "tsnb-text", tabIndex: 0 }, text));
  }
  box.replaceChildren(root);
  if (root.isConnected) return adoptSheet(root);
  // Whether it goes into the document or a shadow root is not known until it is laid out.
  const observer = new ResizeObserver(() => {
    if (!root.isConnected) return;
    adoptSheet(root);
    observer.disconnect();
  });
  observer.observe(root);
}

function adoptSheet(node: Node): void {
  const tree = node.getRootNode() as Document | ShadowRoot;
  if (!tree.adoptedStyleSheets.includes(sheet)) tree.adoptedStyleSheets = [...tree.adoptedStyleSheets, sheet];
}

/** A notebook would take Enter and the arrows for itself, and D, D would delete the cell. Saving and running still work. */
function keepKey(event: KeyboardEvent): void {
  const isCommand = event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === "Enter");
  if (!isCommand && event.key !== "Escape") event.stopPropagation();
}
