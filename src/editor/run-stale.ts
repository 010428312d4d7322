import type { StaleCell } from "../common/editor-help.ts";

export interface StaleRunner {
  /** Asks for the cells to run, and says that the first is about to. */
  plan(): Promise<StaleCell[]>;
  /** Says whether the cell succeeded. */
  run(cell: string): Promise<boolean>;
}

/** A cell that rewrites its own input by a shell command is stale after every run. */
const MAX_RUNS_OF_ONE = 3;

/** Runs stale cells until none is left, or one fails. It asks again after each, since only a run shows all that a cell does. */
export async function runStaleCells({ plan, run }: StaleRunner): Promise<void> {
  const counts = new Map<string, number>();
  for (let [next] = await plan(); next; [next] = await plan()) {
    const count = (counts.get(next.id) ?? 0) + 1;
    counts.set(next.id, count);
    if (count > MAX_RUNS_OF_ONE || !(await run(next.id))) return;
  }
}

/** Those to mark, while the `waiting` cells are about to run. What these need may be about to run too, as under Run All. */
export function dueCells(planned: StaleCell[], waiting: ReadonlySet<string>): StaleCell[] {
  return planned.filter(({ id, isNeeded }) => !waiting.has(id) && !(isNeeded && waiting.size > 0));
}

export function buttonLabel(count: number): string {
  return count > 0 ? `Run stale cells (${count})` : "Run stale cells";
}

export function markText({ isNeeded, reason }: StaleCell): string {
  return `${isNeeded ? "Needed" : "Stale"}: ${reason}`;
}
