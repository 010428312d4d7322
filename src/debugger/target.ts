import type { Script } from "../common/contract.ts";
import type { HookContext, Hooks } from "../emit/rewrite.ts";
import type { Version } from "../state/model.ts";
import type { Order } from "./orders.ts";

export type AddHooks = (context: HookContext) => Hooks;

export interface LoadedModule {
  path: string;
  label: string;
  text: string;
  hasHooks: boolean;
}

/** What the debugger needs of the engine. */
export interface DebugTarget {
  send(order: Order): void;
  isRunning(): boolean;
  /** A cell's code with its commands blanked, and where the part for the page starts. */
  readCell(text: string): { code: string; pageStart: number };
  /** The cells that have run, oldest first. */
  cellsRun(): { label: string; text: string }[];
  versions(): Version[];
  /** Whether code has kept a name's value somewhere else, as in `handlers.push(f)`. */
  isHeld(name: string): boolean;
  wasAssigned(name: string): boolean;
  /** Compiles other text in the place of a declaration's cell. It declares nothing. */
  compileCopy(version: Version, text: string, addHooks: AddHooks): Script;
  modules(): LoadedModule[];
  /** Has the next import of a module evaluate it anew, with hooks. */
  recompile(path: string): Promise<void>;
  readFile(path: string): Promise<string>;
}
