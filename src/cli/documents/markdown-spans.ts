/** Asks micromark where a page's fences and comments are. It is told the dialect, which no page names itself. */
import { parse, postprocess, preprocess } from "micromark";
import { htmlFlow } from "micromark-core-commonmark";
import { mdxjs } from "micromark-extension-mdxjs";
import type { Construct, Event, Extension } from "micromark-util-types";

/** Indexes of lines: the first, and the one after the last. */
interface Lines {
  start: number;
  end: number;
}

export interface Fence extends Lines {
  kind: "fence";
  info: string;
  /** The lines between the fences, less the indentation and the `>` of what holds them. */
  code: string[];
}

/** A fence, or text in which none counts. */
export type Span = Fence | (Lines & { kind: "comment" | "verbatim" });

const MDX = mdxjs();
const NO_INDENTED_CODE: Extension = { disable: { null: ["codeIndented"] } };
const COMMENT = /<!--|\{\s*\/\*/y;
const COMMENT_OR_RAW = /<!--|<(?:pre|script|style|textarea)(?![\w-])/iy;
const VERBATIM = new Set(["htmlFlow", "codeIndented", "mdxFlowExpression", "mdxjsEsm"]);

/** What generators let a fence be indented under: an item, an admonition, a tab, a definition or an element. */
const CONTAINER = /^\s*(?:(?:[-*+:]|\d+[.)])\s|!!!|\?\?\?|===|<|:::|\[\^)/;

export function findSpans(lines: string[], isMdx: boolean): Span[] {
  const text = withColonFences(lines).join("\n");
  const spans = spansOf(tokenize(text, isMdx, isMdx), text);
  if (isMdx || !missesIndented(lines, spans)) return spans;
  return spansOf(tokenize(text, false, true), text).map((span) =>
    isIndentedCode(lines, span) ? { ...span, kind: "verbatim" } : span,
  );
}

function tokenize(text: string, isMdx: boolean, isIndentFree: boolean): Event[] {
  const read = (...extensions: Extension[]): Event[] => {
    const chunks = preprocess()(text, undefined, true);
    return postprocess(parse({ extensions }).document().write(chunks));
  };
  // In CommonMark any tag hides the fence on its next line. Docusaurus and MkDocs show that fence.
  const html = (start: RegExp): Extension => ({
    disable: { null: ["htmlFlow"] },
    flow: { 60: onlyAt(start, htmlFlow, text) },
  });
  const markdown = [html(COMMENT_OR_RAW), ...(isIndentFree ? [NO_INDENTED_CODE] : [])];
  const mdxComments = { flow: { 123: [MDX.flow?.[123] ?? []].flat().map((each) => onlyAt(COMMENT, each, text)) } };
  // Docusaurus has MDX comments in .md files, and HTML comments in .mdx files.
  for (const dialect of [...(isMdx ? [[MDX, html(COMMENT)]] : []), [...markdown, mdxComments]]) {
    try {
      return read(...dialect);
    } catch {
      // Plugins add syntax that MDX refuses, such as `{#anchor}` and `$a<b$`. Markdown refuses nothing.
    }
  }
  return read(...markdown);
}

function onlyAt(start: RegExp, construct: Construct, text: string): Construct {
  return {
    ...construct,
    name: undefined,
    tokenize(effects, ok, nok) {
      return matchesAt(start, text, this.now().offset) ? construct.tokenize.call(this, effects, ok, nok) : nok;
    },
  };
}

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function spansOf(events: Event[], text: string): Span[] {
  const spans: Span[] = [];
  for (const [action, token, context] of events) {
    if (action === "exit") continue;
    const { type, start, end } = token;
    const lines = { start: start.line - 1, end: end.line };
    const last = spans.at(-1);
    const fence = last?.kind === "fence" ? last : undefined;
    // A fence that is never closed would reach into the next item's line, so it grows with its own lines.
    if (type === "codeFenced") spans.push({ kind: "fence", ...lines, end: start.line, info: "", code: [] });
    else if (VERBATIM.has(type)) {
      spans.push({ kind: matchesAt(COMMENT, text, skipSpaces(text, start.offset)) ? "comment" : "verbatim", ...lines });
    } else if (fence && (type === "codeFencedFence" || type === "codeFlowValue")) {
      const written = context.sliceSerialize(token);
      if (lines.start === fence.start) fence.info = written.replace(/^\s*(?:`+|~+)/, "").trim();
      while (fence.code.length < lines.start - fence.start - 1) fence.code.push("");
      if (type === "codeFlowValue") fence.code.push(written);
      fence.end = start.line;
    }
  }
  return spans;
}

function skipSpaces(text: string, offset: number): number {
  while (text[offset] === " " || text[offset] === "\t") offset++;
  return offset;
}

/** MyST's `:::{code-block} ts` is a fence by another sign. */
function withColonFences(lines: string[]): string[] {
  const result = [...lines];
  for (const [at, line] of lines.entries()) {
    const colons = /^\s*(:{3,})\{(?:code|code-block|code-cell|sourcecode)\}/.exec(line)?.[1];
    const end = colons ? lines.findIndex((other, index) => index > at && other.trim() === colons) : -1;
    if (!colons || end < 0) continue;
    for (const index of [at, end]) result[index] = lines[index]?.replace(colons, "~".repeat(colons.length)) ?? "";
  }
  return result;
}

function indentOf(line: string): number {
  return line.replaceAll("\t", "    ").search(/\S|$/);
}

/** Whether a line's indentation comes of a container above it. */
function isInContainer(lines: string[], at: number): boolean {
  for (let indent = indentOf(lines[at] ?? ""); indent > 0 && --at >= 0;) {
    const line = lines[at] ?? "";
    if (!line.trim() || indentOf(line) >= indent) continue;
    if (CONTAINER.test(line)) return true;
    indent = indentOf(line);
  }
  return false;
}

/** Whether CommonMark took for text or indented code what MkDocs or Docusaurus would take for a block. */
function missesIndented(lines: string[], spans: Span[]): boolean {
  return lines.some(
    (line, at) =>
      indentOf(line) >= 4 &&
      /^\s*(?:```|~~~|<tsnb-cell)/.test(line) &&
      !spans.some(({ kind, start, end }) => kind === "fence" && start <= at && at < end) &&
      isInContainer(lines, at),
  );
}

/** Four spaces with nothing to belong to make a block that shows the fence itself. */
function isIndentedCode(lines: string[], { kind, start }: Span): boolean {
  return kind === "fence" && indentOf(lines[start] ?? "") >= 4 && !isInContainer(lines, start);
}
