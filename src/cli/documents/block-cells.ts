import { dirname, resolve } from "pathe";
import type ts from "typescript";
import type { TypedCell } from "../../common/editor-help.ts";
import type { Block } from "./document.ts";
import { filesOf, isCode, isOneScript } from "./twoslash.ts";

/** A cell that is checked for a block. Most blocks are one cell, with the very same text. */
export interface BlockCell extends TypedCell {
  block: Block;
  /** `command` sets the next ones up. A `module` is a file of the block, whose names the blocks below do not see. */
  role: "command" | "module" | "code";
  isTsx: boolean;
  /** What to add to an offset in the cell to get the one in the block. */
  shift: number;
}

/** `folder` is the page's. */
export function cellsFor(blocks: Block[], folder: string): BlockCell[] {
  return blocks.flatMap((block) => splitBlock(block, folder)).map((cell, index) => ({ ...cell, id: String(index) }));
}

function splitBlock(block: Block, folder: string): Omit<BlockCell, "id">[] {
  const files = filesOf(block.text);
  if (files.length === 0) return [{ block, role: "code", text: block.text, isTsx: block.isTsx === true, shift: 0 }];
  const command = (text: string): Omit<BlockCell, "id"> => ({ block, role: "command", text, isTsx: false, shift: 0 });
  const checked = files.filter(isCode).flatMap((file): Omit<BlockCell, "id">[] => {
    const { path, text, start } = file;
    const role = file === files.at(-1) || isOneScript(files) ? "code" : "module";
    const cell = { block, role, text, isTsx: path.endsWith("x"), shift: start } as const;
    if (dirname(path) === ".") return [cell];
    const there = resolve(folder, dirname(path));
    return [command(`%cd ${JSON.stringify(there)}`), cell, command(`%cd ${JSON.stringify(folder)}`)];
  });
  return [...files.map(({ path, text }) => command(`%%writefile ${JSON.stringify(path)}\n${text}`)), ...checked];
}

/** A pragma turns JSX on for one cell, so that `<T>(x: T) => x` still parses in the others. */
export function withJsx(cell: BlockCell, options: ts.CompilerOptions): BlockCell {
  if (options.jsx || cell.text.includes("@jsxImportSource")) return cell;
  const pragma = `/** @jsxImportSource ${options.jsxImportSource ?? "react"} */\n`;
  return { ...cell, text: pragma + cell.text, shift: cell.shift - pragma.length };
}
