import { readFile } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { classHighlighter, highlightCode } from "@lezer/highlight";
import { parser } from "@lezer/javascript";
import type { Output } from "../../client/types.ts";
import { applyReturns, readAnsi } from "../../common/ansi.ts";
import { bundleMarkup } from "../../common/merge-outputs.ts";
import { isProgressLine, type MimeBundle } from "../../common/outputs.ts";
import { escapeHtml } from "../../common/text.ts";
import { VIEW_TYPE } from "../../common/views.ts";
import common from "../../editor/frame.css";
import { fromLatex, fromMarkdown } from "../../hosts/embed/outputs/prose.ts";
import { plotlyHtml } from "../../runtime/display/plotly-html.ts";
import type { Block, Document } from "./document.ts";
import { drawProse } from "./html-prose.ts";
import layout from "./page.css";

export const PLOTLY = "application/vnd.plotly.v1+json";

/** How a page that stands alone differs from a published one. */
export interface PageForm {
  hidesCode: boolean;
  /** Markup that loads its scripts. */
  head: string;
  drawPlotly(figure: unknown): string | undefined;
  /** A line below a cell. */
  noteOn?(block: Block): string | undefined;
}

/** One page with a document's prose, code and outputs, which needs no other file. */
export async function writeLonePage(document: Document, hidesCode: boolean, dist: URL): Promise<string> {
  const outputs = document.parts.flatMap((part) => (part.kind === "code" ? shownOutputsOf(part) : []));
  const head = outputs.some((output) => "data" in output && PLOTLY in output.data) ? await inlinePlotly(dist) : "";
  return writePage(document, { hidesCode, head, drawPlotly: (figure) => plotlyHtml(figure, Infinity) });
}

/** A cell's element has its index among the parts as `data-cell`, and an output's its index as `data-output`. */
export function writePage({ path, parts, notebook }: Document, form: PageForm): string {
  const body = parts.map((part, index) =>
    part.kind === "prose" ? drawProse(part, dirname(path)) : drawBlock(part, index, form),
  );
  const prose = body.filter((_, index) => parts[index]?.kind === "prose").join("");
  const given: unknown = Object(notebook?.metadata).title;
  const title =
    typeof given === "string" && given ? escapeHtml(given) : (headingOf(prose) ?? escapeHtml(basename(path)));
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    // A browser would otherwise ask the host's root for an icon.
    `<link rel="icon" href="data:,">\n<title>${title}</title>\n<style>\n${common}${layout}</style>${form.head}`,
    `<body class="frame">\n<main>\n${body.filter(Boolean).join("\n")}\n</main>\n</body>\n</html>\n`,
  ].join("\n");
}

/** Those that a page shows. What was fetched depends on the machine, and is nothing to a reader. */
export function shownOutputsOf({ run, isHidden, removed }: Block): Output[] {
  if (!run || removed?.output) return [];
  return run.list.outputs.filter((output) =>
    isHidden ? output.output_type === "error" : !isProgressLine(run.list.displayIdOf(output)),
  );
}

/** As markup with no tags. */
function headingOf(markup: string): string | undefined {
  const start = markup.search(/<h1[\s>]/i);
  const inner = start < 0 ? "" : markup.slice(start).split(/<\/h1>/i, 1)[0];
  return (
    inner
      ?.replace(/<[^<>]*>/g, "")
      .replaceAll("<", "&lt;")
      .trim() || undefined
  );
}

/** A module runs once the page has been read, so the charts are told to wait for that. */
async function inlinePlotly(dist: URL): Promise<string> {
  const code = (await readFile(new URL("web/parts/plotly.js", dist), "utf8")).replace(/<(?=\/script|!--)/gi, "\\x3c");
  const ready = 'window.tsnbPlotly = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve))';
  return `\n<script>${ready}</script>\n<script type="module">${code}</script>`;
}

function drawBlock(block: Block, index: number, form: PageForm): string {
  const { text, isHidden, removed } = block;
  const showsCode = !(form.hidesCode || isHidden || removed?.input);
  const outputs = shownOutputsOf(block).map(
    (output, at) => `<div data-output="${at}">${drawOutput(output, form)}</div>`,
  );
  const note = showsCode || outputs.length > 0 ? form.noteOn?.(block) : undefined;
  const parts = [
    showsCode ? `<pre class="code" tabindex="0"><code>${highlight(text)}</code></pre>` : "",
    (isHidden && outputs.length === 0) || removed?.output ? "" : `<div class="outputs">${outputs.join("")}</div>`,
    note ? `<p class="note">${escapeHtml(note)}</p>` : "",
  ].join("");
  return parts && `<section class="cell" data-cell="${index}">${parts}</section>`;
}

function highlight(code: string): string {
  let markup = "";
  const put = (piece: string, className = ""): void => void (markup += span(piece, className));
  highlightCode(code, parser.configure({ dialect: "ts" }).parse(code), classHighlighter, put, () => put("\n"));
  return markup;
}

function span(text: string, className: string): string {
  return className ? `<span class="${className}">${escapeHtml(text)}</span>` : escapeHtml(text);
}

function drawText(coded: string, className = ""): string {
  const pieces = readAnsi(applyReturns(coded)).map(({ text, className }) => span(text, className));
  return `<pre class="${className}">\n${pieces.join("")}</pre>`;
}

function drawOutput(output: Output, form: PageForm): string {
  if (output.output_type === "stream") return drawText(output.text, output.name);
  if (output.output_type === "error") return drawText(output.traceback.join("\n"), "error");
  if (PLOTLY in output.data) return form.drawPlotly(output.data[PLOTLY]) ?? "";
  return (
    drawRich(output.data) ?? drawText(String(output.data["text/plain"] ?? ""), VIEW_TYPE in output.data ? "tree" : "")
  );
}

function drawRich(data: MimeBundle): string | undefined {
  const { "text/html": html, "text/markdown": markdown, "text/latex": latex, "application/json": json } = data;
  if (html === undefined && typeof markdown === "string") return fromMarkdown(markdown);
  if (html === undefined && typeof latex === "string") return fromLatex(latex);
  return bundleMarkup(data) ?? (json === undefined ? undefined : drawText(JSON.stringify(json, undefined, 2)));
}
