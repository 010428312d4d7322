import type { Declared } from "../cell/declarations.ts";
import type { Binding } from "../types/unit.ts";
import type { Source } from "./failure.ts";

/** A memorized declaration. Its `nodes` give its source and lines. */
export interface Declaration extends Declared, Binding {
  cell: Source;
}

/** What the notebook has declared, by name, oldest first. */
export type Memory = Map<string, Declaration>;
