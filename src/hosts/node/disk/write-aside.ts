import { rename, rm } from "node:fs/promises";

/** Has `write` make the file `draft`, and renames that to `target`. So the target is either whole or as it was. */
export async function writeAside(target: string, draft: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
