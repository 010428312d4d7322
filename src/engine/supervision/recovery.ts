import { isCodeOnly } from "../../cell/declarations.ts";
import { emitScript } from "../run/compile-script.ts";
import type { Declaration } from "../memory.ts";
import type { Execution } from "../notebook.ts";

/**
 * If the runtime was lost, declares again in a new one all that is only code, and forgets the rest. Returns the
 * message for the user.
 */
export async function recover({ notebook, run, emit }: Execution): Promise<string | undefined> {
  const { runtime, memory, inits, comms } = notebook;
  const loss = runtime.takeLoss();
  if (loss === undefined) return undefined;
  for (const [id, target] of comms) {
    emit({ kind: "comm", action: "close", id, target, data: {}, metadata: {}, buffers: [] });
  }

  const values = [...memory.values()].filter(({ hasValue }) => hasValue);
  const missing = new Set(values);
  // What the declarations print, they printed the first time.
  const quiet = { ...run, origin: "" };
  try {
    // A class may extend one that was declared again after it, so what fails is tried once more after the others.
    for (let before = Infinity; missing.size < before;) {
      before = missing.size;
      for (const declaration of [...missing].filter(isCodeOnly)) {
        const { thrown } = await runtime.run(quiet, emitScript(notebook, declaration.part, [declaration]));
        if (!thrown) missing.delete(declaration);
      }
    }
  } catch {
    runtime.takeLoss();
    for (const declaration of values) missing.add(declaration);
  }

  for (const { name } of missing) {
    memory.delete(name);
    inits.delete(name);
  }
  return `${loss} ${describe([...missing])}`;
}

function describe(lost: Declaration[]): string {
  if (lost.length === 0) return "All declarations are back.";
  const names = lost.map(({ name, part }) => `${name} (${part.cell.label})`).join(", ");
  return `Imports, types, functions and classes are back. These were lost: ${names}.`;
}
