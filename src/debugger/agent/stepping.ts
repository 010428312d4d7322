import type { Frame, FrameHandle, Resumable } from "./call-stack.ts";

/** Whether a step is over at a hook of this frame. */
export type Step = (handle: FrameHandle) => boolean;

/** `frames` are those of the pause that the step starts from. */
export function planStep(how: "over" | "in" | "out", frames: Frame[]): Step {
  const handles = frames.map(({ handle }) => handle);
  const [top] = handles;
  return (handle) => {
    // While the innermost async function waits, its callers and other code go on, and none of that is the next step.
    const waiting = handles.find((each): each is Resumable => typeof each === "object" && !each.isOver);
    if (how === "in" && (!waiting || waiting.base >= 0)) return true;
    if (typeof handle === "object") return handle === waiting && !(how === "out" && handle === top);
    const candidates = handles.slice(how === "out" ? 1 : 0, waiting && handles.indexOf(waiting));
    // A plain frame is known by its place alone, which other calls take once the async function below it has given way.
    return candidates.includes(handle) && (!waiting || waiting.base >= 0);
  };
}
