import type { Declared } from "../../cell/declarations.ts";
import { blank } from "../../cell/syntax.ts";
import type { Shown } from "../../common/outputs.ts";
import { scopeAfter } from "../../checker/bind.ts";
import { check } from "./check-cell.ts";
import { emitScript } from "./compile-script.ts";
import { CellError } from "../errors/failure.ts";
import { memorize, type Part } from "../memory.ts";
import { type Execution, scopeOf } from "../notebook.ts";
import { runInPage } from "../page/run-in-page.ts";

/** Checks all of a cell's code, then runs it and shows its result. */
export async function runCode(execution: Execution, code: string): Promise<void> {
  const { notebook, localFrom = code.length } = execution;
  const texts = [code.slice(0, localFrom), blank(code.slice(0, localFrom)) + code.slice(localFrom)];
  const parts: Part[] = [];
  for (const [index, text] of texts.entries()) {
    if (!/[^\s;]/.test(text)) continue;
    const scope = scopeAfter(
      parts.map(({ unit }) => unit),
      scopeOf(notebook),
    );
    parts.push(await check(execution, { text, isLocal: index > 0, inPage: index > 0 && execution.inPage, scope }));
  }
  if (!parts.some(({ unit }) => unit.file.statements.some((statement) => statement.getText() !== ";"))) return;

  for (const name of notebook.inits) {
    // A cell that declares the function again may be mending it.
    if (parts.some(({ unit }) => unit.declared.has(name))) continue;
    const cell = { label: `%init ${name}`, text: `${name}()` };
    await runLocal({ ...execution, cell }, cell.text);
  }
  let result: Shown | undefined;
  for (const part of parts) {
    result = await (part.inPage ? runInPage : (execution.runPart ?? runPart))(execution, part);
    execution.steps.push(part.inPage ? "// Left out: code for the page" : part);
  }
  if (result) execution.emit({ kind: "result", ...result });
}

/** Checks and runs code that declares nothing for later. */
export async function runLocal(execution: Execution, text: string): Promise<Shown | undefined> {
  const part = await check(execution, { text, isLocal: true });
  const result = await runPart(execution, part);
  execution.steps.push(part);
  return result;
}

export async function runPart(
  { notebook, run, signal }: Execution,
  part: Part,
  only?: Declared[],
): Promise<Shown | undefined> {
  signal.throwIfAborted();
  const script = emitScript(notebook, part, only);
  const { defined, result, thrown, directory } = await notebook.runtime.run(run, script);
  notebook.directory = directory;
  if (!part.isLocal) memorize(notebook, part, thrown && defined);
  if (thrown) throw new CellError(notebook.tracebacks.failure(thrown));
  return result;
}
