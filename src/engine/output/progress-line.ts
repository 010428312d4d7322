import { randomId } from "../../common/id.ts";
import { type KernelOutput, PROGRESS_LINE } from "../../common/outputs.ts";
import type { Progress } from "../../common/platform.ts";
import { drawProgressBar } from "../../common/progress-bar.ts";

/** One line of output for all that is fetched, which is rewritten as that goes on. It appears with its first text. */
export function progressLine({ signal, emit }: { signal: AbortSignal; emit(output: KernelOutput): void }): Progress {
  const outcomes: string[] = [];
  let id: string | undefined;
  const show = (text: string, share?: number): void => {
    const line = [...outcomes, text].filter(Boolean).join(". ");
    const data =
      share === undefined ? { "text/plain": line } : drawProgressBar(line, share, `${Math.floor(share * 100)}%`);
    emit({ kind: id ? "update" : "display", id: (id ??= PROGRESS_LINE + randomId()), data, metadata: {} });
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
