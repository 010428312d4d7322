import { randomId } from "../../common/id.ts";
import type { KernelOutput } from "../../common/outputs.ts";
import type { Progress } from "../../common/platform.ts";

/** One line of output for all that is fetched, which is rewritten as that goes on. It appears with its first text. */
export function progressLine({ signal, emit }: { signal: AbortSignal; emit(output: KernelOutput): void }): Progress {
  const outcomes: string[] = [];
  let id: string | undefined;
  const show = (text: string): void => {
    const data = { "text/plain": [...outcomes, text].filter(Boolean).join(". ") };
    emit({ kind: id ? "update" : "display", id: (id ??= randomId()), data, metadata: {} });
  };
  return {
    signal,
    show,
    conclude(text) {
      outcomes.push(text);
      show("");
    },
    warn: (text) => emit({ kind: "stream", name: "stdout", text: `${text}\n` }),
  };
}
