import type ts from "typescript";
import type { TypecheckMode } from "../compiler/compiler-settings.ts";

/**
 * What a command does to the code after it and to the cells below. A run applies it to the kernel, the document works
 * out what it would come to, and the history notes it.
 */
export type Effect =
  | { kind: "typecheck"; mode: TypecheckMode }
  | { kind: "options"; options: ts.CompilerOptions }
  | { kind: "directory"; path: string; isRelative: boolean }
  | { kind: "autoget"; isOn: boolean }
  | { kind: "env"; name: string; value: string }
  | { kind: "args"; args: string[] }
  | { kind: "remove"; names: string[] }
  | { kind: "reset" }
  | { kind: "write"; path: string; text: string; appends: boolean }
  | { kind: "install"; packages: string[] }
  /** These two only read: a function of the notebook, or the folder and the environment. */
  | { kind: "call"; name: string }
  | { kind: "shell" };
