import type { Description } from "../common/editor-help.ts";
import { element } from "./dom.ts";

/** Code, a link, or a documentation tag at the start of a line. */
const INLINE = /`([^`\n]+)`|\[([^[\]\n]+)\]\((https?:[^\s()]+)\)|\*\*([^*\n]+)\*\*|^(@\w+)/gm;

export function descriptionView({ signature, documentation }: Description): HTMLElement {
  return element("div", { className: "tsnb-help" }, element("pre", {}, signature), ...documentationView(documentation));
}

/** The little of Markdown that documentation uses. It comes from any package, so all of it stays text. */
export function documentationView(markdown: string): HTMLElement[] {
  return markdown.split(/^```.*$/m).flatMap((part, index): HTMLElement[] => {
    if (index % 2 === 1) return [element("pre", {}, part.trim())];
    const paragraphs = part.split("\n\n").filter((text) => text.trim());
    return paragraphs.map((text) => element("p", {}, ...inline(text.trim())));
  });
}

function inline(text: string): (Node | string)[] {
  const nodes: (Node | string)[] = [];
  let copied = 0;
  for (const { 0: whole, 1: code, 2: label, 3: href, 4: strong, 5: tag, index } of text.matchAll(INLINE)) {
    nodes.push(text.slice(copied, index));
    if (href) nodes.push(element("a", { href, target: "_blank", rel: "noopener noreferrer" }, label ?? href));
    else nodes.push(code ? element("code", {}, code) : element("b", {}, strong ?? tag ?? ""));
    copied = index + whole.length;
  }
  return [...nodes, text.slice(copied)];
}
