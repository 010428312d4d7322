import { type BlockOptions, OPTION_NAMES, readOptions, takeOptions } from "../../hosts/embed/block-options.ts";
import { UserError } from "../../common/errors.ts";
import type { Block, Document, Part } from "./document.ts";
import { findPageBlocks, type PageBlock } from "./page-blocks.ts";

/** Reads a page by the rules that the embed has for what a generator makes of it. */
export function readMarkdownPage(path: string, text: string): Document {
  const lines = text.split(/\r\n?|\n/);
  const parts: Part[] = [];
  const addProse = (from: number, to?: number): void => {
    const prose = lines.slice(from, to).join("\n").replace(/^\n+/, "").trimEnd();
    if (prose) parts.push({ kind: "prose", text: prose });
  };
  // Front matter is for the generator.
  let next = lines[0] === "---" ? lines.indexOf("---", 1) + 1 : 0;
  for (const found of findPageBlocks(lines, next)) {
    addProse(next, found.start);
    parts.push(toBlock(path, found));
    next = found.end;
  }
  addProse(next);
  return { path, parts };
}

function toBlock(path: string, { code: lines, codeStart, margins, attributes }: PageBlock): Block {
  const whole = lines.join("\n");
  const { code, options: commented } = takeOptions(whole);
  const unknown = [...commented.keys()].find((name) => !OPTION_NAMES.includes(name));
  if (unknown) {
    throw new UserError(
      `${path}:${codeStart + 1}: "${unknown}" is no option of a block. These are: ${OPTION_NAMES.join(", ")}`,
    );
  }
  const options: BlockOptions = new Map([...readOptions(attributes), ...commented]);
  const skipped = lines.length - code.split("\n").length;
  return {
    kind: "code",
    text: code,
    session: options.get("session") ?? "",
    isSkipped: options.has("skip") || /\btsnb-skip\b/.test(attributes),
    isHidden: options.has("hidden"),
    failure: options.has("expect-error") ? "required" : "none",
    locate(row, column) {
      const line = codeStart + skipped + row;
      return { line, place: `${path}:${line}:${column + (margins[skipped + row - 1] ?? 0)}` };
    },
  };
}
