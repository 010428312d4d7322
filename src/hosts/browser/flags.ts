/**
 * A signal that a busy worker can read with no shared memory, and so on a page with no isolation: a blob's address,
 * which a synchronous request reaches until another thread revokes it.
 */

// Taken now, because user code may replace them.
const { createObjectURL, revokeObjectURL } = URL;
const [Request, Empty] = [XMLHttpRequest, new Blob()];

const SLEEP_MS = 10;
const LAST_REPEAT_MS = 10_000;

export function createFlag(): string {
  return createObjectURL(Empty);
}

export function raiseFlag(flag: string): void {
  revokeObjectURL(flag);
}

/** For a flag that is being looked at. WebKit loses a revocation that comes in the middle of a look, so it is repeated. */
export function raiseWatchedFlag(flag: string, delay = SLEEP_MS): void {
  raiseFlag(flag);
  if (delay < LAST_REPEAT_MS) setTimeout(() => raiseWatchedFlag(flag, delay * 1.5), delay);
}

/** Nothing if no flag can be read, as under a Content-Security-Policy without `connect-src blob:`. */
export function isRaised(flag: string): boolean | undefined {
  if (isReachable(flag)) return false;
  const probe = createFlag();
  const works = isReachable(probe);
  raiseFlag(probe);
  return works || undefined;
}

/** Blocks until the flag is raised. False if flags cannot be read. */
export function waitForFlag(flag: string): boolean {
  let state;
  while ((state = isRaised(flag)) === false) sleep();
  return state ?? false;
}

let sleeper: Int32Array | undefined;

function sleep(): void {
  // WebAssembly hands out shared memory on any page, as long as it stays in one thread.
  sleeper ??= new Int32Array(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }).buffer);
  Atomics.wait(sleeper, 0, 0, SLEEP_MS);
}

function isReachable(address: string): boolean {
  try {
    const request = new Request();
    request.open("GET", address, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}
