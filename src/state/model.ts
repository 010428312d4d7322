/** The words in which the state is kept. docs/architecture.md shows how they fit together. */
import type { Space } from "../cell/declarations.ts";
import type { Reference } from "../cell/references.ts";
import type { Source } from "../cell/source.ts";
import type { Binding, BoundCell } from "../checker/bind.ts";
import type { Problem } from "../checker/problems.ts";

/** Code that has been checked: a whole cell's, or that on one side of its `%%` or `%wasm`. */
export interface Section {
  source: Source;
  /** Only `memorized` code leaves its declarations to later cells. */
  role: "memorized" | "local" | "page";
  /** What is run. The `unchanged` declarations are left out of it, so that their names mean what they did. */
  cell: BoundCell;
  /** The same with nothing left out. */
  written: BoundCell;
  unchanged: Version[];
  /** The variables whose values may carry functions of the notebook's. */
  codeHolders: Set<string>;
  /** For code that runs, the names that it only calls as methods of the notebook's own classes. */
  ownMethods?: ReadonlySet<string>;
  /** The local modules that it imports, by specifier. */
  modules: Map<string, string>;
  /** Whether it had no type errors. For a cell that is only typed, the first call checks it. */
  isSound(): Promise<boolean>;
}

/** One run of a cell. */
export interface CellRun {
  /** The front end's id of the cell, which stays the same when it is edited and run again. */
  id: string | undefined;
  label: string;
}

/** A name, as that of a value or as that of a type. It stays when its declaration is removed. */
export interface Slot {
  name: string;
  space: Space;
  version?: Version | undefined;
  /** The functions, classes and types in force that mention the name. */
  users: Set<Version>;
  /** Whether it is an import whose module has changed since. */
  isOutdated?: boolean;
}

/** One of the declarations that a name has had. */
export interface Version {
  name: string;
  section: Section;
  /** The last run that declared it. */
  run: CellRun;
  /** As it was first checked. */
  declared: Binding;
  /** What new code sees. It is a copy once the declaration's inferred type has followed some change. */
  binding: Binding;
  uses: Use[];
  /** Whether it is, or its value carries, a function that can still be called. */
  holdsCode: boolean;
  /** What is wrong with it since something that it uses changed, by offsets into its source. */
  problems: Problem[];
}

/** An edge: a reference, with what it stood for. */
export interface Use {
  reference: Reference;
  /** What it was last checked against. */
  binding: Binding | undefined;
  /** Absent for a global, an implicit import or `_`. */
  slot: Slot | undefined;
  /** The version that it saw at first. */
  version: Version | undefined;
}

/** A value that a function uses is looked up at each call. All else stays with the version that it saw. */
export function isLive({ slot, reference }: Use): boolean {
  return slot !== undefined && reference.timing !== "now";
}

export function targetOf(use: Use): Version | undefined {
  return isLive(use) ? use.slot?.version : use.version;
}
