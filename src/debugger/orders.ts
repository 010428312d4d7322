/** What the debugger's adapter, in the engine, and its agent, in the runtime, say to each other. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Script } from "../common/contract.ts";
import type { Shown } from "../common/outputs.ts";

export type Variable = DebugProtocol.Variable;

export type Resumption = "continue" | "over" | "in" | "out" | "interrupt";

export interface Settings {
  isOn: boolean;
  /** The lines to pause on, by path. */
  breakpoints: Record<string, number[]>;
  /** The names of the functions with no hooks that have a breakpoint or a `debugger` statement. */
  watched: string[];
  pausesOnUncaught: boolean;
}

/** Names a top-level function of a script that has no hooks. */
export interface CopyRequest {
  script: string;
  name: string;
}

export interface CopyAnswer extends CopyRequest {
  /** Its result is a copy of the function with hooks. Absent if there can be none. */
  copy: Script | undefined;
}

export interface Orders {
  /** Says why code cannot pause here, if it cannot. */
  configure(settings: Settings): string | undefined;
  pause(none: undefined): void;
  resume(how: Resumption): void;
  globals(none: undefined): Variable[];
  scopes(frame: number): DebugProtocol.Scope[];
  variables(request: DebugProtocol.VariablesArguments): Variable[];
  /** `code` is JavaScript. */
  evaluate(request: { code: string; frame: number | undefined }): Variable;
  render(request: { name: string; frame: number | undefined }): Shown | Promise<Shown>;
  /** Answers a `needsCopy`. */
  supplyCopy(answer: CopyAnswer): void;
}

/** Each goes by two ways, as a call and as the answer to a blocked runtime. Its number keeps it from being done twice. */
export type Order = { [K in keyof Orders]: { id: number; name: K; argument: Parameters<Orders[K]>[0] } }[keyof Orders];

export interface PausedFrame {
  id: number;
  name: string;
  path: string;
  line: number;
  column: number;
}

export interface Pause {
  reason: "breakpoint" | "step" | "pause" | "exception";
  /** The error, for an exception. */
  text?: string;
  /** Innermost first. */
  frames: PausedFrame[];
}

export type Report =
  | { kind: "done"; id: number; value?: unknown; error?: string }
  | { kind: "paused"; pause: Pause }
  /** The runtime blocks until it has the answer. */
  | ({ kind: "needsCopy" } & CopyRequest)
  /** The notebook's variables, after a script. */
  | { kind: "globals"; variables: Variable[] };
