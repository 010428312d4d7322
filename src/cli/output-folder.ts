import { existsSync, readdirSync, statSync } from "node:fs";
import { cp, rm } from "node:fs/promises";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";
import { makeFolder } from "../hosts/node/disk/make-folder.ts";

/** Refuses a folder with visible files in it, unless `marker` shows that we wrote them. */
export function checkOutputFolder(folder: string, marker: string, what: string): void {
  if (!existsSync(folder) || existsSync(join(folder, marker))) return;
  if (!statSync(folder).isDirectory() || readdirSync(folder).some((name) => !name.startsWith("."))) {
    throw new UserError(`${folder} exists and is not ${what}; choose a new or empty folder`);
  }
}

/** Replaces what `built` has. All else stays, such as a `.git` or a `CNAME`. */
export async function replaceEntries(built: string, folder: string): Promise<void> {
  makeFolder(folder);
  for (const name of readdirSync(built)) {
    await rm(join(folder, name), { recursive: true, force: true });
    await cp(join(built, name), join(folder, name), { recursive: true });
  }
}
