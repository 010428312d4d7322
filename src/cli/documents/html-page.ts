import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/javascript";
import { lookup } from "mrmime";
import type { Output } from "../../client/types.ts";
import { readAnsi } from "../../common/ansi.ts";
import type { MimeBundle } from "../../common/outputs.ts";
import { fromLatex, fromMarkdown } from "../../hosts/embed/outputs/prose.ts";
import { escapeHtml } from "../../common/text.ts";
import { VIEW_TYPE } from "../../common/views.ts";
import common from "../../editor/frame.css";
import { bundleMarkup } from "../../common/merge-outputs.ts";
import { plotlyHtml } from "../../runtime/display/plotly-html.ts";
import type { Block, Document, Prose } from "./document.ts";
import layout from "./page.css";

const PLOTLY = "application/vnd.plotly.v1+json";

/** One page with a document's prose, code and outputs, which needs no other file. */
export async function writePage({ path, parts }: Document, dist: URL): Promise<string> {
  const body = parts.map((part) => (part.kind === "prose" ? drawProse(part, dirname(path)) : drawBlock(part)));
  const outputs = parts.flatMap((part) => (part.kind === "code" && part.run?.outputs) || []);
  const hasPlotly = outputs.some((output) => "data" in output && PLOTLY in output.data);
  const title = /^# (.*)/m.exec(parts.find(({ kind }) => kind === "prose")?.text ?? "")?.[1] ?? basename(path);
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(title)}</title>\n<style>\n${common}${layout}</style>`,
    ...(hasPlotly ? [await inlinePlotly(dist)] : []),
    `<body class="frame">\n<main>\n${body.filter(Boolean).join("\n")}\n</main>\n</body>\n</html>\n`,
  ].join("\n");
}

/** A module runs once the page has been read, so the charts are told to wait for that. */
async function inlinePlotly(dist: URL): Promise<string> {
  const code = (await readFile(new URL("web/parts/plotly.js", dist), "utf8")).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const ready = 'window.tsnbPlotly = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve))';
  return `<script>${ready}</script>\n<script type="module">${code}</script>`;
}

function drawProse({ text, cell }: Prose, folder: string): string {
  const inline = (address: string): string => {
    const attached = Object(cell?.attachments)[decodeURI(address).replace(/^attachment:/, "")];
    const [type, content] = Object.entries(Object(attached))[0] ?? [];
    if (type) return `data:${type};base64,${[content].flat().join("")}`;
    if (/^(?:[a-z]+:|\/\/)/i.test(address) || !lookup(address)?.startsWith("image/")) return address;
    return `data:${lookup(address)};base64,${readFileSync(resolve(folder, decodeURI(address))).toString("base64")}`;
  };
  const markup = fromMarkdown(text);
  return markup.replace(/(<img\b[^<>]*?\ssrc=")([^"]*)/g, (whole, start: string, address: string) => {
    try {
      return start + inline(address);
    } catch {
      console.error(`Cannot read the image ${address}, so the page only links to it.`);
      return whole;
    }
  });
}

function drawBlock({ text, isHidden, run }: Block): string {
  const outputs = (run?.outputs ?? []).filter((output) => !isHidden || output.output_type === "error");
  let code = "";
  const put = (piece: string, className = ""): void => void (code += span(piece, className));
  highlightCode(text, parser.configure({ dialect: "ts" }).parse(text), classHighlighter, put, () => put("\n"));
  const shown = outputs.map((output) => `<div class="output">${drawOutput(output)}</div>`);
  return [...(isHidden ? [] : [`<pre class="code"><code>${code}</code></pre>`]), ...shown].join("\n");
}

function span(text: string, className: string): string {
  return className ? `<span class="${className}">${escapeHtml(text)}</span>` : escapeHtml(text);
}

function drawText(coded: string, className = ""): string {
  return `<pre class="${className}">\n${readAnsi(coded)
    .map(({ text, className }) => span(text, className))
    .join("")}</pre>`;
}

function drawOutput(output: Output): string {
  if (output.output_type === "stream") return drawText(output.text, output.name);
  if (output.output_type === "error") return drawText(output.traceback.join("\n"), "stderr");
  return (
    drawRich(output.data) ?? drawText(String(output.data["text/plain"] ?? ""), VIEW_TYPE in output.data ? "tree" : "")
  );
}

function drawRich(data: MimeBundle): string | undefined {
  if (PLOTLY in data) return plotlyHtml(data[PLOTLY], Infinity);
  const { "text/html": html, "text/markdown": markdown, "text/latex": latex, "application/json": json } = data;
  if (html === undefined && typeof markdown === "string") return fromMarkdown(markdown);
  if (html === undefined && typeof latex === "string") return fromLatex(latex);
  return bundleMarkup(data) ?? (json === undefined ? undefined : drawText(JSON.stringify(json, undefined, 2)));
}
