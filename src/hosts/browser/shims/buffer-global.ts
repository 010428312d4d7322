/** Loads `node:buffer`, and makes its `Buffer` a global unless user code has put one there. */
export async function loadBuffer(): Promise<typeof import("node:buffer")> {
  const module = (await import("buffer")).default;
  globalThis.Buffer ??= module.Buffer;
  return Object.assign(module, { Blob, atob, btoa });
}

/** For code that is about to run. Gives nothing if there is nothing to wait for. */
export function supplyBuffer(code: string): Promise<unknown> | undefined {
  return "Buffer" in globalThis || !/\bBuffer\b/.test(code) ? undefined : loadBuffer();
}
