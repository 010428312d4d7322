import type { Frame } from "./call-stack.ts";
import { isObject } from "./safe-reader.ts";

/** The frames as they were when each error was thrown. Whether anything catches it only shows later. */
export class ThrownFrames {
  readonly #objects = new WeakMap<object, Frame[]>();
  #primitive: { error: unknown; frames: Frame[] } | undefined;

  /** An error comes by each frame that it leaves. The first is where it was thrown. */
  note(error: unknown, copyFrames: () => Frame[]): void {
    if (this.#framesOf(error)) return;
    if (isObject(error)) this.#objects.set(error, copyFrames());
    else this.#primitive = { error, frames: copyFrames() };
  }

  take(error: unknown): Frame[] {
    const frames = this.#framesOf(error);
    if (isObject(error)) this.#objects.delete(error);
    else this.#primitive = undefined;
    return frames ?? [];
  }

  #framesOf(error: unknown): Frame[] | undefined {
    if (isObject(error)) return this.#objects.get(error);
    return this.#primitive && Object.is(this.#primitive.error, error) ? this.#primitive.frames : undefined;
  }
}
