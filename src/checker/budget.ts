import ts from "typescript";
import { UserError } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";

/** Long code honestly takes longer: each this many characters of it add one whole budget. */
const CHARACTERS_PER_BUDGET = 50_000;

const STEPS_PER_CLOCK_READ = 256;

export class TooSlow extends UserError {
  constructor() {
    super("Working out the types took too long", "LimitError");
  }
}

/** For `catch`: what to go on with where a question ran over its budget. */
export function ifTooSlow<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof TooSlow) return fallback;
    throw error;
  };
}

let steps = 0;
let isSpent: (() => boolean) | undefined;

function step(): void {
  if (++steps % STEPS_PER_CLOCK_READ === 0 && isSpent?.()) throw new TooSlow();
}

/**
 * The compiler does not look at a cancellation token while it works out one type. So a step is counted for each type that
 * it makes, and each time that it fills in type parameters. scripts/build/compiler-edits.js adds steps to inner loops.
 */
type TypeConstructor = new (checker: ts.TypeChecker, flags: ts.TypeFlags) => object;
const { objectAllocator } = ts as unknown as { objectAllocator: { getTypeConstructor(): TypeConstructor } };
class CountedType extends objectAllocator.getTypeConstructor() {
  constructor(checker: ts.TypeChecker, flags: ts.TypeFlags) {
    super(checker, flags);
    step();
  }
}
Object.assign(objectAllocator, { step, getTypeConstructor: () => CountedType });
const { Debug } = ts as unknown as { Debug: object };
Object.assign(Debug, { attachDebugPrototypeIfDebug: (mapper: object) => (step(), mapper) });

/**
 * Does some work of a type checker on `size` characters of code, or throws `TooSlow`, after which that checker is of no
 * use. Time alone does not end it early, so that a slow or busy machine gives the same verdicts as a fast one.
 */
export function withinBudget<T>(size: number, work: () => T): T {
  const { ms, steps: allowed, longestMs } = LIMITS.check;
  const scale = 1 + size / CHARACTERS_PER_BUDGET;
  const start = performance.now();
  steps = 0;
  isSpent = () => performance.now() - start > (steps > allowed * scale ? ms : longestMs * scale);
  try {
    return work();
  } finally {
    isSpent = undefined;
  }
}
