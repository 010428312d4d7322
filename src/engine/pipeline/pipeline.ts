import type { Cell, CellSetting } from "../../cell/analyse.ts";
import type { BoundCell } from "../../checker/bind.ts";
import type { ChartLibraries } from "../../checker/charts/chart-types.ts";
import type { Checker } from "../../checker/checker.ts";
import type { Problem } from "../../checker/problems.ts";
import type { Section, Version } from "../../state/model.ts";
import type { NameTable } from "../../state/name-table.ts";
import type { TypecheckMode } from "../compiler/compiler-settings.ts";
import type { ImplicitImports } from "../compiler/implicit-imports.ts";

export interface SectionText {
  /** The cell's text, with all else blanked. */
  text: string;
  role: Section["role"];
}

/**
 * Where a cell is read: in the kernel, to be run, or in the document, for the editor and `tsnb check`. The steps in this
 * folder are the same for both, and this is all in which they differ.
 */
export interface Pipeline extends CellSetting {
  names: NameTable;
  implicit: ImplicitImports;
  charts: ChartLibraries;
  typecheck: TypecheckMode;
  /** Gives a tree that has not been bound yet. */
  analyse(code: string): Cell;
  checkerFor(role: Section["role"]): Checker;
  /** Makes what code imports ready for the checker. Gives the packages that it may take names from, and its modules. */
  prepare(cell: BoundCell, checker: Checker): Promise<{ packages: string[]; modules: Section["modules"] }>;
  /** Says no if these are all globals, which spares a cell that is only being passed its type check. */
  mayLack(names: string[]): Promise<boolean>;
  /** The cell whose result `_` is. */
  lastResult(): Promise<BoundCell | undefined>;
  /** Whether running code would find a global that has no types. */
  hasGlobal(name: string): Promise<boolean>;
  /** Of some classes and enums that are declared again unchanged, those that must be made anew all the same. */
  findToRedeclare(versions: Version[]): Promise<Version[]>;
  /** Adds what is known only here, such as which cell to run. */
  explain(cell: BoundCell, problem: Problem): Problem;
}
