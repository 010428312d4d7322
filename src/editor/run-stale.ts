import type { StaleCell } from "../common/editor-help.ts";

export interface StaleRunner {
  /** The ids of the notebook's cells, in order. */
  order(): string[];
  stale(): Promise<StaleCell[]>;
  /** Says whether the cell succeeded. */
  run(cell: string): Promise<boolean>;
}

/**
 * Runs stale cells from the top down, until one fails. It asks again after each, since a run can make others stale.
 * It never goes back up, so two cells that assign one variable cannot keep each other going.
 */
export async function runStaleCells({ order, stale, run }: StaleRunner): Promise<void> {
  for (let last: string | undefined; ;) {
    const ids = new Set((await stale()).map(({ id }) => id));
    const cells = order();
    const next = cells.slice(last === undefined ? 0 : cells.indexOf(last) + 1).find((id) => ids.has(id));
    if (next === undefined || !(await run(next))) return;
    last = next;
  }
}
