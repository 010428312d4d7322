import type { RunInfo, WidgetPosition, WidgetRead } from "../../common/contract.ts";
import type { Run } from "../execution/run.ts";
import { isObject } from "./contents.ts";

/** One widget's value, as an input of the cells that read it. */
export interface WidgetInput<T = unknown> {
  /** Where a person had moved the widget that this one replaces, if it is to stay there. */
  readonly kept: { value: T } | undefined;
  noteRead(): void;
  noteListener(): void;
  noteChange(value: T): void;
}

interface Tracked extends WidgetPosition {
  widget: object;
  initial: unknown;
  moved: { value: unknown } | undefined;
  assignments: number;
}

/** Tells the engine which widgets a cell read, and when they move. */
export class WidgetInputs {
  readonly #currentRun: () => Run;
  readonly #tell: (position: WidgetPosition) => void;
  /** A widget has the id of the one that its cell made in its place the time before. */
  readonly #latest = new Map<string, WeakRef<Tracked>>();
  readonly #made = new Map<string, { run: number; count: number }>();
  #script: { run: RunInfo; reads: Map<Tracked, string> } | undefined;
  #moves = 0;

  constructor(currentRun: () => Run, tell: (position: WidgetPosition) => void) {
    this.#currentRun = currentRun;
    this.#tell = tell;
  }

  add<T>(widget: object, initial: T): WidgetInput<T> {
    const maker = this.#currentRun();
    const id = this.#idFor(maker);
    const earlier = this.#latest.get(id)?.deref();
    const isKept = earlier?.moved && maker.keepsWidgets && this.#isInScript() && isAlike(earlier.initial, initial);
    const tracked: Tracked = isKept
      ? { ...earlier, widget }
      : { id, widget, initial, position: positionOf(initial, 0, 0), moved: undefined, assignments: 0 };
    this.#latest.set(id, new WeakRef(tracked));
    this.#tell({ id, position: tracked.position });

    let listener: number | undefined;
    return {
      kept: tracked.moved as { value: T } | undefined,
      noteRead: () => {
        const { id: reader, sink } = this.#currentRun();
        // `interact` draws again by itself, and so does a cell that makes a widget and listens to it.
        if (!this.#isInScript() || (listener === reader && sink)) return;
        if (listener === reader && reader === maker.id) this.#script?.reads.delete(tracked);
        else if (!this.#script?.reads.has(tracked)) this.#script?.reads.set(tracked, tracked.position);
      },
      noteListener: () => {
        listener = this.#currentRun().id;
        if (listener === maker.id) this.#script?.reads.delete(tracked);
      },
      noteChange: (value) => {
        // `slider.value = 3` in a cell is no move by a person: a run from the top assigns it too.
        if (this.#isInScript()) return void tracked.assignments++;
        tracked.moved = { value };
        tracked.position = positionOf(value, tracked.assignments, ++this.#moves);
        this.#tell({ id, position: tracked.position });
      },
    };
  }

  startScript(run: RunInfo): void {
    this.#script = { run, reads: new Map() };
  }

  /** Each widget that the script read, where it stood the first time. It is called after one of `names` that holds it. */
  finishScript(names: string[], valueOf: (name: string) => unknown): WidgetRead[] {
    const reads = [...(this.#script?.reads ?? [])];
    this.#script = undefined;
    return reads.map(([{ id, widget }, position]) => ({
      id,
      position,
      name: names.find((name) => valueOf(name) === widget),
    }));
  }

  /**
   * Whether the running code is the script's own, and not another cell's timer or listener, or a message from the page.
   */
  #isInScript(): boolean {
    return this.#currentRun().id === this.#script?.run.id;
  }

  #idFor({ id: run, cell = `run-${run}` }: Run): string {
    const made = this.#made.get(cell);
    const count = made?.run === run ? made.count + 1 : 1;
    this.#made.set(cell, { run, count });
    return `${cell}#${count}`;
  }
}

/** A slider that is moved back is where it was. Objects are not compared, so each move of theirs is a new position. */
function positionOf(value: unknown, assignments: number, move: number): string {
  return isObject(value) ? `move ${move}` : `${assignments} ${typeof value} ${String(value)}`;
}

function isAlike(a: unknown, b: unknown): boolean {
  try {
    return Object.is(a, b) || (isObject(a) && JSON.stringify(a) === JSON.stringify(b));
  } catch {
    return false;
  }
}
