import { existsSync, readdirSync, statSync } from "node:fs";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../common/errors.ts";
import { ensureEnvironment, runPython } from "./python.ts";
import { type PackageOptions, writeKernelFiles } from "./static-files.ts";

export interface SiteOptions extends PackageOptions {
  contents?: string;
}

/** Marks a folder as one that we wrote, and so may replace. */
const MARKER = ".tsnb-site";

export async function buildSite(target: string, options: SiteOptions, dist: URL): Promise<void> {
  const lite = fileURLToPath(new URL("../lite", dist));
  const out = resolve(target);
  const contents = resolve(options.contents ?? join(lite, "files"));
  checkFolders(out, contents);
  const { python } = ensureEnvironment(join(lite, "requirements.txt"));

  const work = await mkdtemp(join(tmpdir(), "tsnb-site-"));
  try {
    const extension = join(work, "extension");
    await cp(fileURLToPath(new URL("extension", dist)), extension, { recursive: true });
    await writeKernelFiles(join(extension, "static", "tsnb"), options, dist);
    for (const name of ["jupyter-lite.json", "jupyter_lite_config.json"]) await cp(join(lite, name), join(work, name));
    const isContent = (path: string): boolean =>
      path === contents || (path !== out && !/^(\.|node_modules$|__pycache__$)/.test(basename(path)));
    await cp(contents, join(work, "files"), { recursive: true, dereference: true, filter: isContent });
    runPython(python, ["-m", "jupyterlite_core", "build"], "JupyterLite's build failed", work);

    await writeFile(join(work, "site", MARKER), "");
    await rm(out, { recursive: true, force: true });
    await cp(join(work, "site"), out, { recursive: true });
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

function checkFolders(out: string, contents: string): void {
  if (!statSync(contents, { throwIfNoEntry: false })?.isDirectory()) throw new UserError(`${contents} is not a folder`);
  if ((contents + sep).startsWith(out + sep)) throw new UserError(`the contents must lie outside ${out}`);
  if (!existsSync(out) || existsSync(join(out, MARKER))) return;
  if (!statSync(out).isDirectory() || readdirSync(out).length > 0) {
    throw new UserError(`${out} exists and is not a tsnb site; choose a new or empty folder`);
  }
}
