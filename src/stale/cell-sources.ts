import type { History } from "./history.ts";
import { kindOf, nameOf } from "./keys.ts";
import { before } from "./ledger.ts";
import { type DocumentCell, trace } from "./trace.ts";

/** Where a cell's inputs come from. */
export interface CellSources {
  /** The ids of cells above it. */
  cells: string[];
  /** The paths of the files that it reads and no cell above it writes. */
  files: string[];
}

export function findSources(document: DocumentCell[], history: History): CellSources[] {
  const { cells, ledger } = trace(document, history);
  return cells.map(({ needs, run }, position) => {
    const above = before(ledger, position);
    return {
      cells: [...new Set(needs.flatMap((key) => above(key)?.cell ?? []))],
      files: needs
        .filter((key) => kindOf(key) === "file" && !above(key))
        .map(nameOf)
        .filter((path) => !run?.probed.includes(path)),
    };
  });
}
