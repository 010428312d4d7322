import { randomId } from "../../common/id.ts";
import type { KernelOutput, Shown } from "../../common/outputs.ts";
import { withPresenter } from "../display/mime-bundle.ts";
import { render } from "../display/render.ts";
import type { Run } from "../execution/run.ts";
import { session } from "../session/api-session.ts";

export interface DisplayHandle {
  readonly id: string;
  /** Replaces what is shown, from this cell or a later one. */
  update(value: unknown): void;
}

/** Where each id that the user chose was first shown. */
const shownIn = new Map<string, Run>();

/** Shows a value now. A promise is awaited, and keeps its place. With an `id` that is showing already, updates that. */
export function display(value: unknown, options: { id?: string } = {}): DisplayHandle {
  const id = String(options.id ?? randomId());
  const run = session().run();
  const earlier = shownIn.get(id);
  // Running a cell again clears its output, so there is nothing left to update.
  const wasCleared = earlier?.cell !== undefined && earlier.cell === run.cell && earlier.id !== run.id;
  const isShowing = earlier !== undefined && !wasCleared;
  if (options.id !== undefined && !isShowing) shownIn.set(id, run);
  send(isShowing ? "update" : "display", id, value);
  return withPresenter({ id, update: (next: unknown) => send("update", id, next) }, () => undefined);
}

/** Clears the cell's output. With `wait`, not before there is new output, which avoids flicker. */
export function clearOutput(options: { wait?: boolean } = {}): void {
  for (const [id, run] of shownIn) if (run.id === session().run().id) shownIn.delete(id);
  session().emit({ kind: "clear", wait: Boolean(options.wait) });
}

function send(kind: "display" | "update", id: string, value: unknown): void {
  const toOutput = (shown: Shown | undefined): KernelOutput | undefined => shown && { kind, id, ...shown };
  const shown = value instanceof Promise ? value.then(render) : render(value);
  const output = shown instanceof Promise ? shown.then(toOutput) : toOutput(shown);
  if (output) session().emit(output);
}
