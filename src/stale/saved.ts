import { createHistory, recordRun } from "./history.ts";
import { explainStale } from "./reasons.ts";
import { type Cause, type DocumentCell, type Trace, trace } from "./trace.ts";

/**
 * The stale cells among those that look as if they had run, but have not in this kernel, by position. The saved notebook
 * is taken to have been run from the top, so one that has just been opened has none.
 */
export function compareWithSaved(
  { cells }: Trace,
  saved: DocumentCell[] | undefined,
): Map<number, { cause: Cause; reason: string }> {
  const found = new Map<number, { cause: Cause; reason: string }>();
  const shown = [...cells.entries()].filter(([, { cell, run }]) => cell.hasRun && !run);
  if (!saved || shown.length === 0) return found;

  const history = createHistory();
  for (const { cell, reader, writes } of trace(saved, createHistory()).cells) {
    const { reads, mentions, own } = reader;
    const facts = { cell: cell.id, hasId: true, label: "", text: cell.text, reads, mentions, own };
    recordRun(history, { ...facts, ending: "done", declares: [], probed: [], writes });
  }
  const traced = trace(
    cells.map(({ cell }) => ({ ...cell, label: undefined })),
    history,
  );
  for (const [position] of shown) {
    const compared = traced.cells[position];
    if (compared && !compared.run) compared.cause = { kind: "pasted" };
    if (compared?.cell.wasStale) compared.cause ??= { kind: "outdated" };
    if (compared?.cause) found.set(position, { cause: compared.cause, reason: explainStale(traced, position) });
  }
  return found;
}
