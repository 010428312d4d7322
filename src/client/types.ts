export type MimeBundle = Record<string, unknown>;

/** An output as a notebook file holds it. */
export type Output =
  | { output_type: "stream"; name: "stdout" | "stderr"; text: string }
  | { output_type: "display_data"; data: MimeBundle; metadata: Record<string, unknown> }
  | { output_type: "execute_result"; data: MimeBundle; metadata: Record<string, unknown>; execution_count: number }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

/** An output as it happens, or a change to earlier ones. An update names its display in `transient`. */
export type OutputEvent =
  | (Output & { transient?: { display_id?: string } })
  | {
      output_type: "update_display_data";
      data: MimeBundle;
      metadata: Record<string, unknown>;
      transient: { display_id: string };
    }
  | { output_type: "clear_output"; wait: boolean };

export interface RunResult {
  /** `aborted` is for a cell that was still waiting its turn at an interrupt or a restart. */
  status: "ok" | "error" | "aborted";
  outputs: Output[];
}

/** Offsets count UTF-16 units, as strings do. */
export interface Completions {
  matches: { text: string; kind: string }[];
  start: number;
  end: number;
}

export interface KernelOptions {
  /** Files beside the notebook, by their relative paths. They last until the kernel is disposed of. */
  files?: Record<string, string | Uint8Array>;
  /** Answers `input()`, `prompt()` and `confirm()`. Without it they fail. */
  input?(prompt: string, options: { password: boolean }): string | Promise<string>;
  /** On Node, the notebook's folder if there are no `files`. The default is the working directory. */
  directory?: string;
  /** In a browser, a registry in place of the one that the files were built with. */
  registry?: string;
}

export interface Kernel {
  /** Runs a cell, after those given before. `onOutput` also gets what the cell's timers print later. */
  run(code: string, onOutput?: (event: OutputEvent) => void): Promise<RunResult>;
  /** The cursor is at the end unless given. */
  complete(code: string, cursor?: number): Promise<Completions>;
  /** The signature and documentation at the cursor, as `text/plain` and `text/markdown`. */
  inspect(code: string, cursor?: number): Promise<MimeBundle | undefined>;
  isComplete(code: string): Promise<"complete" | "incomplete" | "invalid">;
  /** Declares a constant that holds a copy of `value`. Its type is worked out from the value unless given. */
  set(name: string, value: unknown, type?: string): Promise<void>;
  /** A copy of a variable's value. */
  get(name: string): Promise<unknown>;
  interrupt(): Promise<void>;
  /** Forgets all declarations. Files, packages and the cache stay. */
  restart(): Promise<void>;
  dispose(): Promise<void>;
}
