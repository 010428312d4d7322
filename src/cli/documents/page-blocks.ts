/**
 * Finds the TypeScript in Markdown. A parser for CommonMark would miss the fences that MkDocs indents under `!!! note`,
 * and tells no columns.
 */
import { decodeHTML } from "entities";

export interface PageBlock {
  /** Indexes of lines: its first, the first of its code, and the one after it. */
  start: number;
  codeStart: number;
  end: number;
  code: string[];
  /** How much stands before each line of code in the file. */
  margins: number[];
  /** Those of its fence, and of the elements around it. */
  attributes: string;
}

const FENCE = /^((?:[ \t>]|[-*+] |\d{1,9}[.)] )*)(`{3,}(?!.*`)|~{3,}(?!~))(.*)$/;
/** `ts`, `ts:line-numbers`, `{.ts}`, or MyST's `{code-block} ts`. */
const TYPESCRIPT = /^\s*(?:\{\s*\.|\{(?:code|code-block|code-cell)\}\s*)?(?:ts|typescript)(?![\w-])/i;
/** What a fence may be indented under: a list's item, an admonition, a tab or an element. */
const CONTAINER = /^\s*(?:[-*+] |\d+[.)] |!!!|\?\?\?|===|<|:::)/;
const TAG = /<(\/?)(div|section|details|tsnb-cell)(?![\w-])([^<>]*)>/g;

export function* findPageBlocks(lines: string[], from: number): Generator<PageBlock> {
  /** The elements that are open. */
  const around: { name: string; attributes: string }[] = [];
  const inherited = (): string => around.map(({ attributes }) => attributes).join(" ");
  for (let at = from; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const [, margin = "", fence, info = ""] = FENCE.exec(line) ?? [];
    if (fence && !isIndentedCode(lines, at)) {
      const block = readFence(lines, at, margin, fence, info);
      if (TYPESCRIPT.test(info)) yield { ...block, attributes: `${inherited()} ${block.attributes}` };
      at = block.end - 1;
    } else if (/^\s*<!--/.test(line)) {
      at = indexFrom(lines, at, (each) => each.includes("-->"));
    } else if (/^\s*</.test(line) && !isIndentedCode(lines, at)) {
      const cell = /^\s*<tsnb-cell(?![\w-])/.test(line) && readCellElement(lines, at);
      if (cell) {
        yield cell;
        at = cell.end - 1;
        continue;
      }
      for (const [, isEnd, name = "", attributes = ""] of line.matchAll(TAG)) {
        // Of a box, only the class that skips counts.
        if (!isEnd) {
          around.push({
            name,
            attributes: name === "tsnb-cell" ? attributes : (/\btsnb-skip\b/.exec(attributes)?.[0] ?? ""),
          });
        } else if (around.at(-1)?.name === name) around.pop();
      }
    }
  }
}

function indexFrom(lines: string[], from: number, fits: (line: string) => boolean): number {
  let at = from;
  while (at < lines.length && !fits(lines[at] ?? "")) at++;
  return at;
}

function indentOf(line: string): number {
  return line.replaceAll("\t", "    ").search(/\S|$/);
}

/** Four spaces with nothing to belong to make a block that shows the fence itself. */
function isIndentedCode(lines: string[], at: number): boolean {
  const indent = indentOf(lines[at] ?? "");
  if (indent < 4) return false;
  const outer = lines.slice(0, at).findLast((line) => line.trim() && indentOf(line) < indent);
  return !CONTAINER.test(outer ?? "");
}

function readFence(lines: string[], start: number, margin: string, fence: string, info: string): PageBlock {
  const prefix = new RegExp(`^[ \\t${margin.includes(">") ? ">" : ""}]{0,${margin.length}}`);
  const inner = (line: string): string => line.replace(prefix, "");
  const closing = new RegExp(`^ {0,3}${fence}${fence[0]}*\\s*$`);
  const last = indexFrom(lines, start + 1, (line) => closing.test(inner(line)));
  // MyST gives a block options in its first lines, as `:class: tsnb-skip`.
  const codeStart = info.includes("{code")
    ? indexFrom(lines, start + 1, (line) => !/^:[\w-]+:/.test(inner(line)))
    : start + 1;
  const written = lines.slice(codeStart, last);
  const classes = lines.slice(start + 1, codeStart).filter((line) => inner(line).startsWith(":class:"));
  const margins = written.map((line) => line.length - inner(line).length);
  // VitePress has a title in brackets.
  const attributes = [info.replace(/\[[^[\]]*\]/, ""), ...classes].join(" ");
  return { start, codeStart, end: last + 1, code: written.map(inner), margins, attributes };
}

/** A `<tsnb-cell>` with its code as HTML. Nothing for one around a fence. */
function readCellElement(lines: string[], start: number): PageBlock | undefined {
  const end = indexFrom(lines, start, (line) => line.includes("</tsnb-cell>")) + 1;
  const markup = lines.slice(start, end);
  if (markup.some((line) => FENCE.test(line))) return undefined;
  const texts = markup.map((line) => decodeHTML(line.replace(/<\/?(?:tsnb-cell|pre|code)\b[^<>]*>/g, "")));
  const first = Math.max(
    0,
    texts.findIndex((text) => text.trim()),
  );
  const code = texts.slice(first, texts.findLastIndex((text) => text.trim()) + 1);
  const margins = code.map(
    (text, index) => Math.max(0, markup[first + index]?.indexOf(text.trim()) ?? 0) - indentOf(text),
  );
  const attributes = /<tsnb-cell([^<>]*)>/.exec(markup.join(" "))?.[1] ?? "";
  return { start, codeStart: start + first, end, code, margins, attributes };
}
