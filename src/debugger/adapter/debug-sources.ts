import type { DebugProtocol } from "@vscode/debugprotocol";
import ts from "typescript";
import { parse, syntaxErrors } from "../../cell/syntax.ts";
import { CELL_PATHS, pathOfCell } from "../cell-paths.ts";
import type { DebugTarget } from "../target.ts";
import type { Code } from "./breakpoints.ts";

/** The text and the name of what is at each path: a cell, or a module. */
export class DebugSources {
  readonly #target: DebugTarget;
  /** Cells that a front end has told of, which need not have run. */
  readonly #dumped = new Map<string, string>();
  readonly #paths = new WeakMap<object, string>();

  constructor(target: DebugTarget) {
    this.#target = target;
  }

  dump(text: string): string {
    const path = pathOfCell(text);
    this.#dumped.set(path, text);
    return path;
  }

  describe(path: string): DebugProtocol.Source & { path: string; name: string } {
    const known = this.cellAt(path) ?? this.#target.modules().find((module) => module.path === path);
    return { path, name: known?.label ?? (isCell(path) ? "In[ ]" : path.slice(path.lastIndexOf("/") + 1)) };
  }

  async textOf(path: string): Promise<string> {
    const text = isCell(path) ? (this.#dumped.get(path) ?? this.cellAt(path)?.text) : await this.#target.readFile(path);
    if (text === undefined) throw new Error(`There is no cell at ${path}`);
    return text;
  }

  async codeOf(path: string): Promise<Code> {
    const text = await this.textOf(path);
    if (!isCell(path)) {
      return { tree: parse(text, path.endsWith("x") ? ts.ScriptKind.TSX : ts.ScriptKind.TS), pageStart: Infinity };
    }
    const { code, pageStart } = this.#target.readCell(text);
    const tree = parse(code);
    return { tree: syntaxErrors(tree).length > 0 ? parse(code, ts.ScriptKind.TSX) : tree, pageStart };
  }

  /** The last run of the cell. */
  cellAt(path: string): { label: string; text: string } | undefined {
    return this.#target.cellsRun().findLast((cell) => {
      if (!this.#paths.has(cell)) this.#paths.set(cell, pathOfCell(cell.text));
      return this.#paths.get(cell) === path;
    });
  }
}

function isCell(path: string): boolean {
  return path.startsWith(CELL_PATHS.prefix);
}
