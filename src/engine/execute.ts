import { scriptKind } from "../cell/leniency.ts";
import { type SplitCell, splitCell } from "../cell/split.ts";
import { perform, prepare } from "./commands/perform.ts";
import { findCommand } from "./commands/table.ts";
import { type Execution, type Notebook, scopeOf } from "./notebook.ts";
import { runCode } from "./run.ts";

export function split(notebook: Notebook, text: string): SplitCell {
  const scope = scopeOf(notebook);
  return splitCell(text, {
    kind: scriptKind(notebook.settings.options),
    commandKind: (name) => findCommand(name) && (findCommand(name)?.takesBody ? "body" : "line"),
    // The engine's globals are the runtime's, since both are the same kind of thread.
    isInScope: (name) =>
      scope.lookup(name) !== undefined || name in globalThis || notebook.platform.builtins.includes(name),
  });
}

export async function executeCell(execution: Execution): Promise<void> {
  const { notebook, cell, steps } = execution;
  await notebook.settings.refresh();
  const faults = notebook.settings.takeFaults();
  if (faults.length > 0) execution.warn(faults.join("\n"));

  const { commands, code } = split(notebook, cell.text);
  // A mistyped command stops the cell before any of the others has had its effect.
  const calls = commands.map(prepare);
  await perform(calls, execution, (altered) => runCode(altered, code));
  if (steps.length > 0) notebook.journal.push({ label: cell.label, steps });
}
