import { perform, prepare } from "../commands/perform.ts";
import { recheckEarlierCode } from "../errors/broken-code.ts";
import type { Execution } from "../execution.ts";
import { sectionsOf, split } from "./read-cell.ts";
import { runCode } from "./run-code.ts";

export async function executeCell(execution: Execution): Promise<void> {
  const { notebook, source, steps } = execution;
  const { settings } = notebook.compiler;
  await settings.refresh();
  const faults = settings.takeFaults();
  if (faults.length > 0) execution.warn(faults.join("\n"));

  const cell = split(notebook, source.text);
  // A mistyped command stops the cell before any of the others has had its effect.
  const calls = cell.commands.map(prepare);
  try {
    await perform(calls, execution, (altered) => runCode(altered, sectionsOf(cell)));
  } finally {
    await recheckEarlierCode(execution);
  }
  notebook.state.journal.add({ label: source.label, steps });
}
