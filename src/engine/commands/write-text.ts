import { dirname } from "pathe";
import { codeOf } from "../../common/errors.ts";
import type { Files } from "../../common/files.ts";
import { encodeText } from "../../common/text.ts";

/** Makes the file's folder if need be. */
export async function writeText(files: Files, path: string, text: string, append = false): Promise<void> {
  await ensureFolder(files, dirname(path));
  await files.write(path, encodeText(text), append);
}

async function ensureFolder(files: Files, path: string): Promise<void> {
  try {
    await files.stat(path);
  } catch (error) {
    if (codeOf(error) !== "ENOENT" || dirname(path) === path) throw error;
    await ensureFolder(files, dirname(path));
    await files.makeDirectory(path);
  }
}
