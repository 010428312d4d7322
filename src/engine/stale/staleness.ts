import type { BoundCell } from "../../checker/bind.ts";
import type { Problem } from "../../checker/problems.ts";
import type { StaleCell, StaleQuestion, TypedCell } from "../../common/editor-help.ts";
import type { CellSources } from "../../stale/cell-sources.ts";
import type { FileStamps } from "./file-stamps.ts";
import type { ReachedData } from "./reached-data.ts";
import type { WidgetPositions } from "./widget-positions.ts";

/** What the rest of the engine may ask about the document and the history. A `cell` is a front end's id, if it gave one. */
export interface Staleness {
  readonly files: FileStamps;
  readonly reached: ReachedData;
  readonly widgets: WidgetPositions;
  /** Is called when cells may have become stale with no run and no edit, if a front end has shown its document. */
  onChange: (() => void) | undefined;
  plan(question: StaleQuestion): Promise<StaleCell[]>;
  /** What each cell rests on, by the runs that they have had. */
  sourcesOf(cells: TypedCell[]): CellSources[];
  /** The lines of `%stale`. */
  list(cell: string | undefined): Promise<string[]>;
  /** Whether a cell is about to run because it was planned to, with the text that it last ran with. */
  isRepeating(cell: string | undefined, text: string): boolean;
  /** Takes out of the kernel what a cell that is about to run should not find there. */
  prepareFor(cell: string | undefined): Promise<void>;
  /** Whether the front end has shown one cell below another. */
  isBelow(cell: string | undefined, other: string | undefined): boolean;
  /** For a name that a cell above declares. */
  adviseOnUnknown(name: string, cell: string | undefined): string | undefined;
  /** For a problem beside a name whose module has changed since it was imported. */
  adviseOnEdits(cell: BoundCell, problem: Problem): string | undefined;
}
