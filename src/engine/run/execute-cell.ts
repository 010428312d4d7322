import { findDeclarations } from "../../cell/declarations.ts";
import { scriptKind } from "../../cell/leniency.ts";
import { parse } from "../../cell/syntax.ts";
import { perform, prepare } from "../commands/perform.ts";
import { recheckEarlierCode } from "../errors/broken-code.ts";
import type { Execution } from "../execution.ts";
import { sectionsOf, split } from "../pipeline/read-cell.ts";
import { runCode } from "./run-code.ts";

export async function executeCell(execution: Execution): Promise<void> {
  const { notebook, source, steps } = execution;
  const { settings } = notebook.compiler;
  await settings.refresh();
  const faults = settings.takeFaults();
  if (faults.length > 0) execution.warn(faults.join("\n"));

  await notebook.stale.prepareFor(execution.record.id);
  const cell = split(notebook, source.text);
  const sections = sectionsOf(cell);
  try {
    // A mistyped command stops the cell before any of the others has had its effect.
    await perform(cell.commands.map(prepare), execution, (altered) => runCode(altered, sections));
  } catch (error) {
    const tree = parse(sections[0]?.text ?? "", scriptKind(settings.options));
    notebook.state.noteFailure(execution.record, findDeclarations(tree).keys());
    throw error;
  } finally {
    await recheckEarlierCode(execution);
  }
  notebook.state.journal.add({ label: source.label, steps });
}
