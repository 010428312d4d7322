import { resolve } from "pathe";

export interface BrowserProcess {
  env: Record<string, string | undefined>;
  cwd(): string;
  chdir(directory: string): void;
}

/** The little of `process` that makes sense in a browser, and what packages read to learn that they are in one. */
export function createProcess(directory: string): BrowserProcess {
  const forPackages = {
    browser: true,
    version: "",
    versions: {},
    argv: [],
    nextTick: (callback: (...args: unknown[]) => void, ...args: unknown[]) => queueMicrotask(() => callback(...args)),
  };
  return {
    ...forPackages,
    env: {},
    cwd: () => directory,
    chdir: (path) => void (directory = resolve(directory, path)),
  };
}
