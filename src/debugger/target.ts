import type { Source } from "../cell/source.ts";
import type { Script } from "../common/contract.ts";
import type { HookContext, Hooks } from "../emit/rewrite.ts";
import type { TopLevelFunction } from "../emit/detours.ts";
import type { Order } from "./orders.ts";

export type AddHooks = (context: HookContext) => Hooks;

export interface LoadedModule {
  path: string;
  label: string;
  text: string;
  hasHooks: boolean;
}

/** A top-level function that a cell has declared, and that is still in force. */
export interface DeclaredFunction extends TopLevelFunction {
  source: Source;
  /** Whether it uses variables of its script's own, which a copy cannot reach: `_`, or any in a cell with `eval`. */
  isBoundToScript: boolean;
  /** Compiles other text in the place of its cell. That declares nothing. */
  compile(text: string, addHooks: AddHooks): Script;
}

/** What the debugger needs of the engine. */
export interface DebugTarget {
  send(order: Order): void;
  isRunning(): boolean;
  /** A cell's code with its commands blanked, and where the part for the page starts. */
  readCell(text: string): { code: string; pageStart: number };
  /** The cells that have run, oldest first. */
  cellsRun(): { label: string; text: string }[];
  sourceOf(script: string): Source | undefined;
  /** Only those that have this name, if one is given. */
  functions(name?: string): DeclaredFunction[];
  modules(): LoadedModule[];
  /** The label of the newest cell that imports a module by name. */
  importerOf(path: string): string | undefined;
  readFile(path: string): Promise<string>;
}
