import { scriptKind } from "../../cell/leniency.ts";
import { nestsDeeperThan } from "../../cell/nesting.ts";
import { type SplitCell, splitCell } from "../../cell/split.ts";
import { UserError } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { perform, prepare } from "../commands/perform.ts";
import { findCommand } from "../commands/command-table.ts";
import { type Execution, type Notebook, scopeOf } from "../notebook.ts";
import { runCode } from "./run-code.ts";

export function split(notebook: Notebook, text: string): SplitCell {
  if (text.length > LIMITS.cell) {
    throw new UserError(
      `A cell may have ${LIMITS.cell.toLocaleString("en")} characters. Put data in a file`,
      "LimitError",
    );
  }
  const scope = scopeOf(notebook);
  const cell = splitCell(text, {
    kind: scriptKind(notebook.settings.options),
    commandKind: (name) => findCommand(name) && (findCommand(name)?.takesBody ? "body" : "line"),
    // The engine's globals are the runtime's, since both are the same kind of thread.
    isInScope: (name) =>
      scope.lookup(name) !== undefined || name in globalThis || notebook.platform.builtins.includes(name),
  });
  if (nestsDeeperThan(LIMITS.nesting, cell.code)) {
    throw new UserError(`Brackets may nest ${LIMITS.nesting} deep`, "LimitError");
  }
  return cell;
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
  notebook.journal.add({ label: cell.label, steps });
}
