import type { StaleCell, StaleQuestion, TypedCell } from "../common/editor-help.ts";

/** What a front end asks about its cells. */
export type StaleScope = Omit<StaleQuestion, "cells" | "saved">;

export interface StaleRunner {
  cells(): TypedCell[];
  /** The run ends if there is no answer. */
  plan(scope: StaleScope): Promise<StaleCell[] | undefined>;
  /** Says whether the cell succeeded. */
  run(cell: string): Promise<boolean>;
}

/** A cell that rewrites its own input by a shell command is stale after every run. */
const MAX_RUNS_OF_ONE = 3;

/**
 * Runs stale cells until none is left, and says so, or until one fails. It asks again after each, since only a run
 * shows all that a cell does. `asked` has the cells as they were when the run was asked for.
 */
export async function runStaleCells(
  scope: StaleScope,
  { cells, plan, run }: StaleRunner,
  asked: TypedCell[] = cells(),
): Promise<boolean> {
  const texts = new Map(asked.map(({ id, text }) => [id, text]));
  const planNext = async (): Promise<StaleCell | undefined> => {
    const editedSince = cells().flatMap(({ id, text }) => (texts.get(id) === text ? [] : [id]));
    return (await plan({ ...scope, editedSince, isRunning: true }))?.[0];
  };
  const counts = new Map<string, number>();
  for (let next = await planNext(); next; next = await planNext()) {
    const count = (counts.get(next.id) ?? 0) + 1;
    counts.set(next.id, count);
    if (count > MAX_RUNS_OF_ONE || !(await run(next.id))) return false;
  }
  return true;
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
