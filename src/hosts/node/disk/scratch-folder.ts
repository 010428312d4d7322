import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives `action` an empty folder, which is removed afterwards. */
export async function inScratchFolder<T>(action: (folder: string) => Promise<T>): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "tsnb-"));
  return action(folder).finally(() => rm(folder, { recursive: true, force: true }));
}
