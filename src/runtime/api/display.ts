import { randomId } from "../../common/id.ts";
import type { KernelOutput, Shown } from "../../common/outputs.ts";
import { withPresenter } from "../display/mime-bundle.ts";
import { render } from "../display/render.ts";
import type { Run } from "../execution/run.ts";
import { session } from "../session/api-session.ts";
import { mime } from "./markup.ts";

export interface DisplayHandle {
  readonly id: string;
  /** Replaces what is shown, from this cell or a later one. */
  update(value: unknown): void;
}

export interface DisplayOptions {
  /** Names the display. If one of that name is showing, it is updated. */
  id?: string;
  /** The value is a MIME bundle. */
  raw?: boolean;
  /** Names the display, as in Deno: only with `update` does it replace what has that name. */
  display_id?: string;
  update?: boolean;
}

/** Where each id that the user chose was first shown. */
const shownIn = new Map<string, Run>();

/** Shows a value now. A promise is awaited, and keeps its place. */
export function display(value: unknown, options: DisplayOptions = {}): DisplayHandle {
  const given = options.id ?? options.display_id;
  if (options.update && given === undefined) throw new TypeError("display() needs a display_id to update");
  const id = String(given ?? randomId());
  const run = session().run();
  const earlier = shownIn.get(id);
  // Running a cell again clears its output, so there is nothing left to update.
  const wasCleared = earlier?.cell !== undefined && earlier.cell === run.cell && earlier.id !== run.id;
  const isShowing = earlier !== undefined && !wasCleared;
  const isUpdate = options.update ?? (isShowing && options.id !== undefined);
  if (given !== undefined && !isShowing && !isUpdate) shownIn.set(id, run);
  const prepare = (shown: unknown): unknown => (options.raw ? asBundle(shown) : shown);
  send(isUpdate ? "update" : "display", id, prepare(value));
  return withPresenter({ id, update: (next: unknown) => send("update", id, prepare(next)) }, () => undefined);
}

/** Clears the cell's output. With `wait`, not before there is new output, which avoids flicker. */
export function clearOutput(options: { wait?: boolean } = {}): void {
  for (const [id, run] of shownIn) if (run.id === session().run().id) shownIn.delete(id);
  session().emit({ kind: "clear", wait: Boolean(options.wait) });
}

function asBundle(value: unknown): unknown {
  return value instanceof Promise ? value.then(mime) : mime(value as Record<string, unknown>);
}

function send(kind: "display" | "update", id: string, value: unknown): void {
  const toOutput = (shown: Shown | undefined): KernelOutput | undefined => shown && { kind, id, ...shown };
  const shown = value instanceof Promise ? value.then(render) : render(value);
  const output = shown instanceof Promise ? shown.then(toOutput) : toOutput(shown);
  if (output) session().emit(output);
}
