// Points Jupyter and tsnb at folders inside the checkout, so that tests leave the user's own alone.
import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const ROOT = resolve(import.meta.dirname, "../..");
export const DIST = pathToFileURL(join(ROOT, "dist/"));
export const CLI = join(ROOT, "dist/node/cli.js");
export const WORK = join(ROOT, ".cache/test");
export const SITE = join(WORK, "site");
export const IS_WINDOWS = process.platform === "win32";

// Playwright sets this for its workers, and the programs that they start would colour their output.
delete process.env.FORCE_COLOR;
process.env.PATH = join(ROOT, ".cache/python", IS_WINDOWS ? "Scripts" : "bin") + delimiter + process.env.PATH;
process.env.JUPYTER_DATA_DIR = join(WORK, "jupyter");
process.env.JUPYTER_CONFIG_DIR = join(WORK, "jupyter-config");
process.env.TSNB_CACHE_DIR = join(WORK, "tsnb");
// On Windows, Python would read its input and files in the system's code page.
process.env.PYTHONUTF8 = "1";

/** Runs a program to its end, whatever its exit code. */
export function exec(command, args, options = {}) {
  return new Promise((resolve) => {
    execFile(command, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
  });
}

/** Runs a program that must succeed. */
export async function succeed(command, args, options = {}) {
  const { code, stdout, stderr } = await exec(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${stdout}\n${stderr}`);
  return stdout;
}

export function writeFiles(folder, files = {}) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A fixture: an empty folder outside the checkout, where no `node_modules` of ours is in reach. */
export async function temporaryFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), "tsnb-test-"));
  await use(folder);
  // Windows keeps a folder until every process that works in it has ended.
  await rm(folder, { recursive: true, force: true, maxRetries: 10 });
}
