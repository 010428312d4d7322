import type { HookedScripts, Place } from "./hooked-scripts.ts";

/** The frame of an async function, a generator or a script. */
export interface Resumable {
  slots: unknown[];
  /** Where the stack refers to it, or -1 while it is suspended. */
  base: number;
  isOver: boolean;
  /** The nearest such frame that it was called from, which may be waiting for it. */
  caller: Resumable | undefined;
}

/** What compiled code holds: a plain function's place in the shared array, or a frame of its own. */
export type FrameHandle = number | Resumable;

export interface Frame extends Place {
  handle: FrameHandle;
  /** `values[offset]` is the site's number, and the variables follow. */
  values: unknown[];
  offset: number;
  /** The variables that have been stored. */
  known: number[];
}

export interface StackEvents {
  /** An armed hook was reached. True has it store its variables anew, and ask again. */
  hit(handle: FrameHandle): boolean;
  wasSet(variable: number): boolean;
  threw(handle: FrameHandle, error: unknown): void;
}

const USUAL_SLOTS = 512;

/** What compiled code calls `$stack`. `hooks/frame-code.ts` writes the calls. */
export class CallStack {
  top = 0;
  slots: unknown[] = new Array(USUAL_SLOTS).fill(undefined);
  readonly hit: StackEvents["hit"];
  readonly wasSet: StackEvents["wasSet"];
  readonly threw: StackEvents["threw"];
  readonly #scripts: HookedScripts;
  /** The innermost resumable frame on the stack, and for each the one that was before it. */
  readonly #running: Resumable[] = [];

  constructor(scripts: HookedScripts, { hit, wasSet, threw }: StackEvents) {
    this.#scripts = scripts;
    [this.hit, this.wasSet, this.threw] = [hit, wasSet, threw];
  }

  start(site: number): Resumable {
    const caller = this.#running[this.#running.length - 1];
    // A function that starts itself again and again would otherwise hold on to all its earlier frames. One that has
    // ended in `return f()` is passed over, since its own caller still waits.
    while (caller?.caller?.isOver) caller.caller = caller.caller.caller;
    return { slots: [site], base: -1, isOver: false, caller };
  }

  enter<T>(frame: Resumable, value: T): T {
    if (frame.base >= 0) return value;
    this.slots[(frame.base = this.top++)] = this.#running[this.#running.length] = frame;
    return value;
  }

  leave<T>(frame: Resumable, value: T): T {
    if (frame.base < 0) return value;
    this.top = frame.base;
    for (let inner = this.#running.pop(); inner; inner = inner === frame ? undefined : this.#running.pop()) {
      inner.base = -1;
    }
    return value;
  }

  end(frame: Resumable): void {
    this.leave(frame, undefined);
    frame.isOver = true;
  }

  /** Keeps what is called meanwhile from writing over the innermost frame, which may have taken no room. */
  holding<T>(innermost: FrameHandle, action: () => T): T {
    const { top } = this;
    if (typeof innermost === "number") this.top = innermost + this.frameOf(innermost, true).hooked.variables.length + 1;
    try {
      return action();
    } finally {
      this.top = top;
    }
  }

  /** Lets go of the values that finished calls have left. */
  clear(): void {
    this.slots.length = Math.max(this.top, USUAL_SLOTS);
    this.slots.fill(undefined, this.top);
  }

  /** Storing a new object in an old array is several times as slow as in a new one, so the array is kept young. */
  renew(): void {
    if (this.slots.length <= USUAL_SLOTS * 4) this.slots = this.slots.slice();
  }

  /** Innermost first, from `innermost` on, and then the frames that wait for the outermost. */
  frames(innermost: FrameHandle, isRecording: boolean): Frame[] {
    const end = typeof innermost === "number" ? innermost : innermost.base;
    const frames: Frame[] = [];
    for (let at = 0; at < end;) {
      const held = this.slots[at];
      const frame = this.frameOf(typeof held === "number" ? at : (held as Resumable), isRecording);
      at += typeof held === "number" ? frame.hooked.variables.length + 1 : 1;
      frames.push(frame);
    }
    frames.push(this.frameOf(innermost, true));
    frames.reverse();
    const outermost = frames.at(-1)?.handle;
    for (let waiting = typeof outermost === "object" && outermost.caller; waiting; waiting = waiting.caller) {
      if (!waiting.isOver) frames.push(this.frameOf(waiting, isRecording));
    }
    return frames.filter(({ site }) => site.line > 0);
  }

  /** With `isWhole`, its hook was armed, and so has stored all its variables. */
  frameOf(handle: FrameHandle, isWhole: boolean): Frame {
    const [values, offset] = typeof handle === "number" ? [this.slots, handle] : [handle.slots, 0];
    const place = this.#scripts.placeOf(values[offset]);
    return { ...place, handle, values, offset, known: isWhole ? place.site.visible : place.site.kept };
  }
}

/** A frame as it is now, for when it is gone. */
export function copyOf(frame: Frame): Frame {
  const { values, offset, hooked } = frame;
  return { ...frame, values: values.slice(offset, offset + hooked.variables.length + 1), offset: 0 };
}
