/** What the engine and the runtime may ask of each other. */
import type { Origin, Output, Shown } from "./outputs.ts";

/** The source of one async function, and the name under which it shows in stack traces. */
export interface Script {
  name: string;
  code: string;
}

/** One execution of a cell, which may take several scripts. */
export interface RunInfo {
  id: number;
  origin: Origin;
}

/** A thrown value as the runtime describes it. Positions in `text` are still those of compiled scripts. */
export interface Thrown {
  name: string;
  message: string;
  text: string;
}

export interface Outcome {
  /** The variables whose initialisers ran. */
  defined: string[];
  result: Shown | undefined;
  thrown: Thrown | undefined;
}

export interface RuntimeCalls {
  run(request: { run: RunInfo; script: Script }): Promise<Outcome>;
}

export interface EngineCalls {
  output(event: { origin: Origin; output: Output }): void;
  /** An error that nothing caught, or a rejection that nothing handled. */
  stray(event: { origin: Origin; thrown: Thrown }): void;
}
