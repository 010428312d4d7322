import { type BlockOptions, OPTION_NAMES, readOptions, takeOptions } from "../../hosts/embed/block-options.ts";
import { UserError } from "../../common/errors.ts";
import type { Block, Document, Part } from "./document.ts";
import { findPageBlocks, type PageBlock } from "./page-blocks.ts";
import { allowedErrors } from "./twoslash.ts";

export interface PageReading {
  /** Whether `tsx` blocks are blocks too. */
  withTsx?: boolean;
}

/** The words after a fence's language by which rustdoc, Deno and the checkers of docs mark a block. */
const FENCE_WORDS = {
  skip: /^(?:ignored?|@?(?:ts[-_])?(?:no|skip)[-_]?(?:check|compile|test|typecheck|verify)|@?ts-ignore)$/i,
  onlyCheck: /^no[-_]?run$/i,
  mayFail: /^(?:compile[-_]fail|should[-_](?:panic|throw))$/i,
};

/** Reads a page by the rules that the embed has for what a generator makes of it. */
export function readMarkdownPage(path: string, text: string, { withTsx }: PageReading = {}): Document {
  const lines = text.split(/\r\n?|\n/);
  let next = frontMatterLength(lines);
  const { blocks, wrappers } = findPageBlocks(lines, next, /\.mdx$/i.test(path));
  const parts: Part[] = [];
  const addProse = (from: number, to?: number): void => {
    // Half of a wrapper would turn the prose after it into code.
    const kept = lines.slice(from, to).map((line, index) => (wrappers.includes(from + index) ? "" : line));
    const prose = kept.join("\n").replace(/^\n+/, "").trimEnd();
    if (prose) parts.push({ kind: "prose", text: prose });
  };
  for (const found of blocks.filter(({ isTsx }) => withTsx || !isTsx)) {
    addProse(next, found.start);
    parts.push(toBlock(path, found));
    next = found.end;
  }
  addProse(next);
  return { path, parts };
}

/** Front matter is for the generator. A page may also start with a rule, and have a block before the next one. */
function frontMatterLength(lines: string[]): number {
  const isRule = (line = ""): boolean => line.trimEnd() === "---";
  const end = isRule(lines[0]) ? lines.findIndex((line, at) => at > 0 && isRule(line)) : -1;
  const inner = lines.slice(1, Math.max(1, end));
  const first = inner.find((line) => !/^\s*(?:#|$)/.test(line));
  const isYaml = first === undefined || (first.includes(":") && !inner.some((line) => /^(?:```|~~~)/.test(line)));
  return isYaml ? end + 1 : 0;
}

function toBlock(path: string, found: PageBlock): Block {
  const { code: lines, codeStart, margins, isTsx } = found;
  const { code, options: commented } = takeOptions(lines.join("\n"));
  const fault = unknownOption(commented);
  if (fault && !isTsx) throw new UserError(`${path}:${codeStart + 1}: ${fault}`);
  const above = optionsAbove(found.comments);
  const doubt = fault ?? unknownOption(above);
  if (doubt) console.error(`${path}:${found.start + 1}:1 - warning: ${doubt}`);

  // VitePress has a title in brackets.
  const info = found.info.replace(/\[[^[\]]*\]/, "");
  const attributes = `${found.attributes} ${info}`;
  const options: BlockOptions = new Map([...readOptions(attributes), ...above, ...commented]);
  const words = info.replace(/"[^"]*"|'[^']*'/g, "_").split(/[\s,{}]+/);
  const hasWord = (pattern: RegExp): boolean => words.some((word) => pattern.test(word.replace(/^\.|=true$/g, "")));
  const allowed = allowedErrors(code);
  const mayFail = allowed || hasWord(FENCE_WORDS.mayFail) ? "allowed" : "none";
  const skipped = lines.length - code.split("\n").length;
  return {
    kind: "code",
    text: code,
    session: options.get("session") ?? "",
    isSkipped: options.has("skip") || /\btsnb-skip\b/.test(attributes) || hasWord(FENCE_WORDS.skip),
    isOnlyChecked: hasWord(FENCE_WORDS.onlyCheck),
    isHidden: options.has("hidden"),
    isTsx,
    failure: options.has("expect-error") ? "required" : mayFail,
    allowedCodes: allowed === "all" ? undefined : allowed,
    locate(row, column) {
      const line = codeStart + Math.max(0, skipped) + row;
      return { line, place: `${path}:${line}:${Math.max(1, column + (margins[skipped + row - 1] ?? 0))}` };
    },
  };
}

/** Reads `<!-- tsnb: skip -->` and its like in MDX and MyST, and the mark of typescript-docs-verifier. */
function optionsAbove(comments: string[]): BlockOptions {
  const words = comments.map((comment) => {
    const inner = comment.replace(/^[\s>]*(?:<!--|\{\s*\/\*|%)/, "").replace(/(?:-->|\*\/).*/, "");
    return inner.trim() === "ts-docs-verifier:ignore" ? "skip" : (/^\s*tsnb:(.*)/.exec(inner)?.[1] ?? "");
  });
  return readOptions(words.join(" "));
}

function unknownOption(options: BlockOptions): string | undefined {
  const unknown = [...options.keys()].find((name) => !OPTION_NAMES.includes(name));
  return unknown && `"${unknown}" is no option of a block. These are: ${OPTION_NAMES.join(", ")}`;
}
