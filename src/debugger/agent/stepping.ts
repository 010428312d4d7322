import type { Frame, Resumable } from "./call-stack.ts";

export interface Step {
  reason: "step" | "pause";
  /** Is asked at each hook that is reached. */
  endsAt(frame: Frame): boolean;
  /** Whether it would end in a function that is called now. */
  entersCalls(): boolean;
}

export const PAUSE: Step = { reason: "pause", endsAt: ({ site }) => site.line > 0, entersCalls: () => true };

/** `frames` are those of the pause that the step starts from. */
export function planStep(how: "over" | "in" | "out", frames: Frame[]): Step {
  const [top] = frames;
  const handles = frames.map(({ handle }) => handle);
  /** Plain frames from this place up have returned. */
  let returned = Infinity;
  // While the innermost async function waits, its callers and other code go on, and none of that is the next step.
  const findWaiting = (): Resumable | undefined =>
    handles.find((each): each is Resumable => typeof each === "object" && !each.isOver);
  const isRunning = (waiting: Resumable | undefined): boolean => !waiting || waiting.base >= 0;
  const entersCalls = (): boolean => how === "in" && isRunning(findWaiting());

  function endsAt({ handle, site, hooked }: Frame): boolean {
    // A plain frame is known by its place alone. In `f() + g()`, `g` takes the place that `f` had.
    const isNextTurn = how === "over" && handle === top?.handle && hooked === top.hooked && hooked.isCallback;
    if (typeof handle === "number" && site.isFirst && !isNextTurn) returned = Math.min(returned, handle);
    if (site.line === 0) return false;
    if (entersCalls()) return true;
    const waiting = findWaiting();
    if (typeof handle === "object") return handle === waiting && !(how === "out" && handle === top?.handle);
    const candidates = handles.slice(how === "out" ? 1 : 0, waiting && handles.indexOf(waiting));
    return handle < returned && candidates.includes(handle) && isRunning(waiting);
  }

  return { reason: "step", endsAt, entersCalls };
}
