/** What the debugger must know of a script that has hooks. `debugger/hooks/` writes it. */
export interface DebugMap {
  /** The cell's or the module's, as the front end knows it. */
  path: string;
  /** Sites are numbered through all scripts. This is the number of its first. */
  firstSite: number;
  sites: Site[];
  functions: HookedFunction[];
}

/** A place where code can pause: a statement, or an arrow function's expression. */
export interface Site {
  /** 0 for code that a compiler made up. */
  line: number;
  column: number;
  /** An index into `functions`. */
  owner: number;
  /** `entry` stands for a function before its first statement. `inner` is one that a breakpoint on its line passes over. */
  kind: "statement" | "inner" | "debugger" | "entry";
  /** Whether each call of its function starts here. */
  isFirst: boolean;
  /** Indexes into its function's `variables`: those in scope. */
  visible: number[];
  /** Those of them that the frame has while the statement runs. The others are only stored when its hook is armed. */
  kept: number[];
}

export interface HookedFunction {
  /** Absent for the script's top level. */
  name?: string;
  /** Whether it is written as an argument, as in `list.map((each) => …)`. */
  isCallback: boolean;
  /** Whether its frame has an `Accessor` for each variable, in place of the value. */
  hasAccessors: boolean;
  /** A frame has the current site, and then these. */
  variables: FrameVariable[];
}

/** Reads a variable, or assigns it if given a value. */
export type Accessor = (...value: [unknown?]) => unknown;

export interface FrameVariable {
  name: string;
  /** `notebook` is for a loop's own copy of a notebook's variable. */
  scope: "local" | "closure" | "notebook";
  isWritable: boolean;
}

/** The values of a hook's flag. With `RECORD` it stores its variables, and with `CHECK` also asks whether to pause. */
export const [OFF, RECORD, CHECK] = [0, 1, 2];
