import ts from "typescript";
import { isMutable } from "../../cell/declarations.ts";
import { type Binding, isKnown } from "../../checker/bind.ts";
import type { Shown } from "../../common/outputs.ts";
import type { Section } from "../../state/model.ts";
import { notePackageCalls } from "../cache/package-calls.ts";
import { recheckEarlierCode, warnOfReached } from "../errors/broken-code.ts";
import { CellError } from "../errors/failure.ts";
import type { Execution } from "../execution.ts";
import type { Notebook } from "../notebook.ts";
import { runInPage } from "../page/run-in-page.ts";
import type { BoundSection } from "../pipeline/bind-section.ts";
import type { SectionText } from "../pipeline/pipeline.ts";
import { RunRecorder } from "../stale/run-recorder.ts";
import { checkSection } from "./check-section.ts";
import { compileScript } from "./compile-script.ts";

type Running = Execution<Exclude<keyof Notebook, "outlet">>;

/** Checks all of a cell's code, then runs it and shows its result. */
export async function runCode(execution: Execution, texts: SectionText[]): Promise<void> {
  const { state, compiler } = execution.notebook;
  // Rechecks what a command such as `%rm` has changed. Warnings wait until after the code, which may mend it.
  await state.recheck(compiler.checker);
  const checked: BoundSection[] = [];
  for (const text of texts.filter(({ text }) => /[^\s;]/.test(text))) {
    checked.push(await checkSection(execution, text, checked.at(-1)?.scope));
  }
  // Checking an import may have found that its module was edited, which changes the types of earlier imports.
  await state.recheck(compiler.checker);
  const sections = checked.map(({ section }) => section);
  execution.recorder.noteCompiled();
  if (sections.every(({ cell }) => cell.tree.statements.every(ts.isEmptyStatement))) return;

  await callInits(execution, sections);
  let result: Shown | undefined;
  for (const { section, affected } of checked) {
    warnOfReached(
      execution,
      state.brokenReachedBy(section).filter((version) => !affected.includes(version)),
    );
    const keepsResult = execution.keepsResult && section === sections.at(-1);
    const run = section.role === "page" ? runInPage : (execution.runSection ?? runSection);
    result = await run({ ...execution, keepsResult }, section);
    execution.steps.push(section.role === "page" ? "// Left out: code for the page" : section);
    await recheckEarlierCode(execution);
  }
  if (result) execution.emit({ kind: "result", ...result });
}

async function callInits(execution: Running, sections: Section[]): Promise<void> {
  for (const name of execution.notebook.state.inits) {
    // A cell that declares the function again may be mending it.
    if (sections.some(({ cell }) => cell.declares.has(name))) continue;
    const source = { label: `%init ${name}`, text: `${name}()` };
    // A recorder of its own, so that what the `%init` function reads does not make this cell stale.
    const recorder = new RunRecorder(execution.notebook, execution.record, source.text);
    await runLocal({ ...execution, source, recorder, keepsResult: false }, source.text);
  }
}

/** Checks and runs code that declares nothing for later. */
export async function runLocal(execution: Running, text: string): Promise<Shown | undefined> {
  const { state } = execution.notebook;
  const { section } = await checkSection(execution, { text, role: "local" });
  warnOfReached(execution, state.brokenReachedBy(section));
  const result = await runSection(execution, section);
  execution.steps.push(section);
  return result;
}

/** Runs a section, or `only` some of its declarations, and tells the state what came of it. */
export async function runSection(
  { notebook, run, record, recorder, signal, keepsResult }: Running,
  section: Section,
  only?: Binding[],
): Promise<Shown | undefined> {
  const { state, compiler, runtime, tracebacks } = notebook;
  const { cell, role } = section;
  state.captures.add(cell);
  const script = await compiler.modules.withPackagePaths(compileScript(notebook, section, only));
  signal.throwIfAborted();
  const variables = role === "memorized" ? [...cell.bindings.values()].filter(isMutable).map(({ name }) => name) : [];
  const outcome = await runtime.run({ run, script, variables, keepsResult, watch: recorder.watchFor(section) });
  const { defined, assigned, assignedEarlier, result, thrown, directory } = outcome;

  recorder.noteOutcome(outcome, keepsResult);
  state.directory = directory;
  state.noteStrayAssignments(assignedEarlier);
  state.noteAssignments(assigned.filter((name) => !variables.includes(name)));
  if (role === "memorized") {
    const isNew = [...cell.bindings.keys()].some((name) => !isKnown(state.names, name));
    recorder.noteDeclared(state.memorize(record, section, thrown && defined));
    compiler.checker.keep(cell, isNew);
  }
  if (result && keepsResult) state.lastResult = cell;
  notePackageCalls(state, section, result !== undefined);
  if (thrown) throw new CellError(tracebacks.failure(thrown));
  return result;
}
