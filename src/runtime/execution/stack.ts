const FRAMES = 500;

function descend(frames: number): number {
  return frames > 0 ? descend(frames - 1) + 1 : 0;
}

/** Overflows now if the stack is nearly full, and not later, half-way through a message to the engine. */
export function reserveStack(): void {
  descend(FRAMES);
}
