import type { Guard } from "../execution/guard.ts";
import type { Run } from "../execution/run.ts";
import type { Namespace, RuntimeHost } from "../host.ts";

/** A module's place in the notebook. After an edit it holds the new instance, so earlier imports follow. */
export interface ModuleSlot {
  namespace: Namespace;
}

/** The top-level variables that a module's functions and importers can still see. */
export interface ModuleVariables {
  read(): [name: string, value: unknown][];
  /** Those that hold the very function or class that their declaration spells out. */
  written: string[];
  imported: string[];
}

/** One evaluation of a local module. */
export interface Instance extends ModuleSlot {
  scriptName: string;
  /** The query and fragment that it was imported with. */
  suffix: string;
  evaluated: Promise<void>;
  variables?: ModuleVariables;
  /** The cell that it is being evaluated for. */
  run?: Run;
  /** The import that it is held up by. */
  waitsFor?: Instance;
}

export interface Imported {
  slot: ModuleSlot;
  /** False in a cycle, where some exports are yet to come. */
  isComplete: boolean;
}

/** What a running script needs of the loader. */
export interface Importer {
  readonly host: RuntimeHost;
  readonly guard: Guard;
  import(specifier: string, importer: string, isDynamic: boolean, from?: Instance): Promise<Imported>;
}
