import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { decodeHTMLAttribute } from "entities";
import { lookup } from "mrmime";
import { escapeHtml } from "../../common/text.ts";
import { fromMarkdown } from "../../hosts/embed/outputs/prose.ts";
import type { Prose } from "./document.ts";

/** Markdown, or a notebook's raw cell, as HTML with its pictures in it. */
export function drawProse({ text, cell, removed }: Prose, folder: string): string {
  if (removed?.input) return "";
  const { format, raw_mimetype: olderFormat } = Object(cell?.metadata);
  const type: unknown = cell && cell.cell_type !== "markdown" ? (format ?? olderFormat) : "text/markdown";
  if (type !== "text/markdown" && type !== "text/html") return text && `<pre class="raw">\n${escapeHtml(text)}</pre>`;

  const markup = type === "text/html" ? text : fromMarkdown(text);
  return markup.replace(/(<img\b[^<>]*?\ssrc=)("[^"]*"|'[^']*')/g, (whole, start: string, quoted: string) => {
    const address = decodeHTMLAttribute(quoted.slice(1, -1));
    try {
      return `${start}"${escapeHtml(inline(address, Object(cell?.attachments), folder))}"`;
    } catch {
      console.error(`Cannot read the image ${address}, so the page only links to it.`);
      return whole;
    }
  });
}

function inline(address: string, attachments: Record<string, unknown>, folder: string): string {
  if (address.startsWith("attachment:")) {
    const name = address.slice("attachment:".length);
    const [[type, lines]] = Object.entries(Object(attachments[name] ?? attachments[decodeURIComponent(name)])) as [
      [string, unknown],
    ];
    const content = [lines].flat().join("");
    // By nbformat an SVG is text, but JupyterLab saves a dropped one in base64.
    return `data:${type};base64,${content.includes("<") ? Buffer.from(content).toString("base64") : content}`;
  }
  const path = address.replace(/[?#].*/s, "");
  if (/^(?:[a-z]+:|\/\/)/i.test(address) || !lookup(path)?.startsWith("image/")) return address;
  return `data:${lookup(path)};base64,${readFileSync(resolve(folder, decodeURIComponent(path))).toString("base64")}`;
}
