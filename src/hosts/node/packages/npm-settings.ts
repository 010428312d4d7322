import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "pathe";
import { ancestors } from "../../../modules/resolver.ts";
import { inScratchFolder } from "../disk/scratch-folder.ts";

/**
 * Gives the flags that have npm, wherever it is run, use the settings that it would have in `directory`. It only reads
 * the .npmrc of the project that it installs in, so that of `directory` is added to a private copy of the user's.
 */
export async function withSettingsOf<T>(directory: string, use: (flags: string[]) => Promise<T>): Promise<T> {
  const isProject = (folder: string): boolean =>
    ["package.json", "node_modules"].some((name) => existsSync(join(folder, name)));
  const own = [...new Set([ancestors(directory).find(isProject) ?? directory, directory])]
    .map((folder) => join(folder, ".npmrc"))
    .filter((path) => existsSync(path));
  if (own.length === 0) return use([]);
  const users = process.env.npm_config_userconfig ?? process.env.NPM_CONFIG_USERCONFIG ?? join(homedir(), ".npmrc");
  const texts = await Promise.all(
    [...(existsSync(users) ? [users] : []), ...own].map((path) => readFile(path, "utf8")),
  );
  return inScratchFolder(async (folder) => {
    await writeFile(join(folder, "npmrc"), texts.map((text) => text.replace(/^\ufeff/, "")).join("\n"), {
      mode: 0o600,
    });
    return use([`--userconfig=${join(folder, "npmrc")}`]);
  });
}
