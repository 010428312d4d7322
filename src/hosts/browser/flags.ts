/**
 * A signal that a busy worker can read with no shared memory, and so on a page with no isolation: a blob's address,
 * which a synchronous request reaches until another thread revokes it.
 */

// Taken now, because user code may replace them.
const { createObjectURL, revokeObjectURL } = URL;
const [Request, Empty] = [XMLHttpRequest, new Blob()];

export function createFlag(): string {
  return createObjectURL(Empty);
}

export function raiseFlag(flag: string): void {
  revokeObjectURL(flag);
}

/** Nothing if no flag can be read, as under a Content-Security-Policy without `connect-src blob:`. */
export function isRaised(flag: string): boolean | undefined {
  if (isReachable(flag)) return false;
  const probe = createFlag();
  const works = isReachable(probe);
  raiseFlag(probe);
  return works || undefined;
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
