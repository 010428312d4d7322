import { cp } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

/** Writes all that the kernel needs in a browser to one folder. */
export async function writeKernelFiles(folder: string, dist: URL): Promise<void> {
  await cp(fileURLToPath(new URL("web", dist)), folder, { recursive: true });
  const filter = (path: string): boolean => basename(path) !== "types-node.json";
  await cp(fileURLToPath(new URL("assets", dist)), folder, { recursive: true, filter });
}
