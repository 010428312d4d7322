/** Finds the TypeScript in a page, and what the page says of each block. */
import { decodeHTML } from "entities";
import { type Fence, findSpans } from "./markdown-spans.ts";

export interface PageBlock {
  /** Indexes of lines: its first, the first of its code, and the one after it. */
  start: number;
  codeStart: number;
  end: number;
  code: string[];
  /** How much stands before each line of code in the file. */
  margins: number[];
  isTsx: boolean;
  /** What follows its opening fence. */
  info: string;
  /** Those of its directive, and of the elements and directives around it. */
  attributes: string;
  /** The text of the comments right above it. */
  comments: string[];
}

export interface PageBlocks {
  blocks: PageBlock[];
  /** The indexes of the lines that open and close a fence around some of them. */
  wrappers: number[];
}

/** `ts`, `ts:line-numbers`, `{.ts}`, or MyST's `{code-block} ts`. */
const TYPESCRIPT = /^(?:\{\s*\.|\{(?:code|code-block|code-cell|sourcecode)\}\s*)?(ts|typescript|tsx)(?![\w-])/i;
/** A fence that holds more of the page: Docusaurus's, or a MyST directive other than those whose text is literal. */
const WRAPPER = /^(?:mdx-code-block\b|\{(?!code|sourcecode|eval-rst|raw|math|mermaid|literal|parsed-literal)[\w:-]+\})/;
const TAG = /<(\/?)(div|section|details|tsnb-cell)(?![\w-])([^<>]*)>/g;
const SKIP_CLASS = /\btsnb-skip\b/;

interface Scan extends PageBlocks {
  /** The file's own lines. */
  page: string[];
  /** The elements and directives that are open. */
  around: { name: string; attributes: string }[];
}

export function findPageBlocks(page: string[], from: number, isMdx: boolean): PageBlocks {
  const scan: Scan = { page, around: [], blocks: [], wrappers: [] };
  scanLines(scan, page.slice(from), from, isMdx);
  return { blocks: scan.blocks, wrappers: scan.wrappers };
}

/** `lines` are the ends of the page's lines from `first` on. */
function scanLines(scan: Scan, lines: string[], first: number, isMdx: boolean): void {
  const spans = new Map(findSpans(lines, isMdx).map((span) => [span.start, span]));
  let comments: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const [line = "", span] = [lines[at], spans.get(at)];
    // `%` starts a comment in MyST.
    if (span?.kind === "comment" || (!span && /^\s*% /.test(line))) {
      comments.push(lines.slice(at, span?.end ?? at + 1).join(" "));
    } else if (span?.kind === "fence") readFence(scan, span, first, comments.splice(0));
    else if (!span && /^[\s>]*</.test(line)) {
      const cell = /^\s*<tsnb-cell(?![\w-])/.test(line) && readCellElement(scan.page, first + at);
      if (cell) {
        scan.blocks.push({ ...cell, comments });
        at = cell.end - first - 1;
      } else noteTags(scan, lines, at);
      comments = [];
    } else if (/[^\s>]/.test(line)) comments = [];
    if (span) at = span.end - 1;
  }
}

function noteTags({ around }: Scan, lines: string[], at: number): void {
  let text = lines[at] ?? "";
  // A tag's attributes may go on over several lines.
  while (text.lastIndexOf("<") > text.lastIndexOf(">") && /^[^<]+$/.test(lines[++at] ?? "")) text += ` ${lines[at]}`;
  for (const [, isEnd, name = "", attributes = ""] of text.matchAll(TAG)) {
    // Of a box, only the class that skips counts.
    const kept = name === "tsnb-cell" ? attributes : (SKIP_CLASS.exec(attributes)?.[0] ?? "");
    if (!isEnd) around.push({ name, attributes: kept });
    else if (around.at(-1)?.name === name) around.pop();
  }
}

function readFence(scan: Scan, { info, code: lines, ...fence }: Fence, first: number, comments: string[]): void {
  const [start, end] = [first + fence.start, first + fence.end];
  const options = /^\{[\w:-]+\}/.test(info) ? directiveOptions(lines) : [];
  const classes = options.filter((line) => /^:?class:/.test(line)).join(" ");
  const [code, codeStart] = [lines.slice(options.length), start + 1 + options.length];
  const language = TYPESCRIPT.exec(info)?.[1]?.toLowerCase();
  if (language) {
    const margins = code.map((line, index) => (scan.page[codeStart + index]?.length ?? 0) - line.length);
    const attributes = [...scan.around.map((each) => each.attributes), classes].join(" ");
    scan.blocks.push({ start, codeStart, end, code, margins, isTsx: language === "tsx", info, attributes, comments });
  } else if (WRAPPER.test(info)) {
    const [count, isMdx] = [scan.blocks.length, info.startsWith("mdx")];
    // An element that one `mdx-code-block` opens, a later one closes.
    const around = isMdx
      ? scan.around
      : [...scan.around, { name: "", attributes: SKIP_CLASS.exec(classes)?.[0] ?? "" }];
    scanLines({ ...scan, around }, code, codeStart, isMdx);
    const closing = end > codeStart + code.length ? [end - 1] : [];
    if (scan.blocks.length > count) scan.wrappers.push(start, ...options.map((_, at) => start + 1 + at), ...closing);
  }
}

/** MyST gives a directive options in its first lines, as `:class: tsnb-skip`, or as YAML between two rules. */
function directiveOptions(lines: string[]): string[] {
  if (lines[0] === "---") return lines.slice(0, lines.indexOf("---", 1) + 1);
  const end = lines.findIndex((line) => !/^:[\w-]+:/.test(line));
  return end < 0 ? lines : lines.slice(0, end);
}

/** A `<tsnb-cell>` with its code as HTML. Nothing for one around a fence. */
function readCellElement(lines: string[], start: number): PageBlock | undefined {
  const end = lines.findIndex((line, at) => at >= start && line.includes("</tsnb-cell>")) + 1 || lines.length;
  const markup = lines.slice(start, end);
  if (markup.some((line) => /^[\s>]*(?:```|~~~)/.test(line))) return undefined;
  const texts = markup.map((line) => decodeHTML(line.replace(/<\/?(?:tsnb-cell|pre|code)\b[^<>]*>/g, "")));
  const first = Math.max(
    0,
    texts.findIndex((text) => text.trim()),
  );
  const code = texts.slice(first, texts.findLastIndex((text) => text.trim()) + 1);
  const margins = code.map(
    (text, index) => Math.max(0, markup[first + index]?.indexOf(text.trim()) ?? 0) - text.search(/\S|$/),
  );
  const attributes = /<tsnb-cell([^<>]*)>/.exec(markup.join(" "))?.[1] ?? "";
  return { start, codeStart: start + first, end, code, margins, attributes, isTsx: false, info: "", comments: [] };
}
