import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";

/** With the folders above it. Node's own way never returns where a system refuses with ENOENT, as `/proc` does. */
export function makeFolder(path: string, mode?: number): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path), mode);
  try {
    mkdirSync(path, { mode });
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!existsSync(path)) throw error;
  }
}
