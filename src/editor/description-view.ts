import type { EditorState } from "@codemirror/state";
import type { Description } from "../common/editor-help.ts";
import { element } from "./dom.ts";
import { highlighted } from "./highlighted.ts";

export async function descriptionView(
  { signature, documentation }: Description,
  state: EditorState,
): Promise<HTMLElement> {
  const code = element("pre", { className: "tsnb-signature" }, ...highlighted(signature, state));
  return element("div", { className: "tsnb-help" }, code, ...(await documentationView(documentation, state)));
}

/** The Markdown parser loads on first need. Offline, the text shows as it is. */
export async function documentationView(markdown: string, state: EditorState): Promise<(Node | string)[]> {
  if (!markdown) return [];
  try {
    const { markdownView } = await import("./markdown-view.ts");
    return markdownView(markdown, (code) => highlighted(code, state));
  } catch {
    return [element("p", {}, markdown)];
  }
}
